"""The engines that find a best schedule, and the child process that runs them."""
