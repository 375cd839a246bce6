from django import forms


class RenewalForm(forms.Form):
    request_date = forms.DateField(
        label="The renewal is requested on",
        help_text="Decides the version and the period's length.",
        widget=forms.DateInput({"type": "date"}),
    )
