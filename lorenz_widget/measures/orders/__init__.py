"""Where two maps are examined, how far each can be trusted there, and where each leads."""
