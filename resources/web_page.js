"use strict";
// Chooses what is shown of the tables on the page. Text is only ever copied, never read as markup.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const made = (tag, ...content) => {
  const element = document.createElement(tag);
  element.append(...content);
  return element;
};
const copied = (element) => element.cloneNode(true).childNodes;

const days = all("th[data-date]");
const who = byId("who");
const narrow = matchMedia("(max-width: 700px)");
const weekOf = (day) => days[day].closest("section");
let today, chosen, showsRota = false;

function findToday() {
  const now = new Date(), two = (number) => String(number).padStart(2, "0");
  const date = `${now.getFullYear()}-${two(now.getMonth() + 1)}-${two(now.getDate())}`;
  const keys = days.map((day) => day.dataset.date), dated = /^\d/.test(keys[0]);
  // With no dates, only a roster of one week can tell which of its days this is.
  const weekday = all(".week").length > 1 ? "" : ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"][now.getDay()];
  today = keys.indexOf(dated ? date : weekday);
  const next = dated ? keys.findIndex((key) => key >= date) : Math.max(today, 0);
  chosen = next < 0 ? keys.length - 1 : next;
  byId("message").hidden = !dated || today >= 0;
  byId("message").textContent =
    next < 0 ? "This roster has ended. Ask for the current one."
    : next === 0 ? `This roster starts on ${days[0].dataset.label.split("\n")[0]}.`
    : "Today is not a day of this roster.";
}

function showPerson() {
  const rows = all(".week tr[data-name]").filter((row) => row.dataset.name === who.value);
  const cells = rows.flatMap((row) => all("td", row)).filter((cell) => cell.textContent || cell.title);
  const lines = days.map((day, at) => {
    const duties = cells.filter((cell) => +cell.dataset.day === at).map((cell) => {
      const shifts = cell.dataset.shifts ? made("i", cell.dataset.shifts) : "";
      const duty = made("span", shifts, ...(cell.textContent ? copied(cell) : ["no duty"]));
      return Object.assign(duty, { className: cell.className, title: cell.title });
    });
    const [date, ...holiday] = day.dataset.label.split("\n");
    const line = made("tr", Object.assign(made("th", date, made("small", ...holiday)), { scope: "row" }), made("td", ...duties));
    line.dataset.day = at;
    line.classList.toggle("shaded", day.classList.contains("shaded"));
    return line;
  });
  const meanings = new Map(all(".week .key span").map((each) => [each.textContent, each.cloneNode(true)]));
  const key = Object.assign(made("p", ...meanings.values()), { className: "key" });
  byId("person").replaceChildren(made("h2", who.value), made("table", ...lines), key);
}

function showOnCallToday() {
  const row = document.querySelector(`.rota tr[data-day="${today}"]`);
  const headings = row ? all("thead th", row.closest("table")).slice(1) : [];
  const people = headings.flatMap((heading, at) => {
    const lines = [...row.cells[at + 1].childNodes].filter((node) => node.nodeType === Node.TEXT_NODE);
    const names = lines.map((line) => line.data).join(", ");
    return names ? [made("span", `${heading.firstChild.textContent}: `, made("b", names))] : [];
  });
  byId("now").replaceChildren(made("span", "On call today"), ...people);
  byId("now").hidden = !people.length || showsRota;
}

// The day that a step leads to: the next on a phone, else the nearest in another week.
function stepped(step) {
  let day = chosen + step;
  while (!narrow.matches && days[day] && weekOf(day) === weekOf(chosen)) day += step;
  return days[day] ? day : -1;
}

function show() {
  const view = document.body.dataset.view = showsRota ? "rota" : who.value ? "person" : "week";
  if (view === "person") showPerson();
  showOnCallToday();
  for (const each of all("[data-day]")) {
    each.classList.toggle("today", +each.dataset.day === today);
    each.classList.toggle("chosen", +each.dataset.day === chosen);
  }
  for (const week of all(".week")) week.classList.toggle("current", week === weekOf(chosen));
  for (const [id, step] of [["back", -1], ["forward", 1]]) byId(id).disabled = view !== "week" || stepped(step) < 0;
  byId("rota")?.setAttribute("aria-pressed", showsRota);
  const line = document.querySelector(`${view === "rota" ? ".rota" : "#person"} tr.today`);
  if (view !== "week") line?.scrollIntoView({ block: "center" });
  // A week of long codes is wider than the window.
  const week = days[chosen].closest(".scroll");
  week.scrollLeft = 0;
  if (chosen === today) week.scrollLeft = days[chosen].getBoundingClientRect().right - week.getBoundingClientRect().right;
}

// A page opened from an e-mail may be allowed no storage.
function storedName(name) {
  try {
    if (name !== undefined) localStorage.setItem("roster physician", name);
    return localStorage.getItem("roster physician");
  } catch {
    return null;
  }
}

const onClick = (id, change) => byId(id)?.addEventListener("click", () => { change(); show(); });
onClick("back", () => { chosen = stepped(-1); });
onClick("forward", () => { chosen = stepped(1); });
onClick("today", findToday);
onClick("rota", () => { showsRota = !showsRota; });
byId("print").addEventListener("click", () => print());
who.addEventListener("change", () => { storedName(who.value); showsRota = false; show(); });
narrow.addEventListener("change", show);

for (const cell of all(".week td")) {
  cell.classList.toggle("first", cell.dataset.day !== cell.previousElementSibling.dataset.day);
}
who.value = [...who.options].find((option) => option.value === storedName())?.value ?? "";
document.body.classList.add("live");
findToday();
show();
// A page left open overnight moves on to the new day.
let openedOn = new Date().toDateString();
setInterval(() => {
  if (openedOn === new Date().toDateString()) return;
  openedOn = new Date().toDateString();
  findToday();
  show();
}, 60000);
