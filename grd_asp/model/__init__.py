"""Problems, agents, observers, results and errors: plain data that every layer shares."""
