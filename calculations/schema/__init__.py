"""The project file, which the API and the forms share."""
