"""What is said in answer to each of the manager's questions."""
