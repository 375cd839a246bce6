"""Herds from the spreadsheets that farms keep."""
