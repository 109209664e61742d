"""Starting the web server that shows the dashboard."""
