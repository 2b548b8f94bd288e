"""Turns a declared table into labelled boxes, and what was typed in them back into its JSON.

    form = Form(Standard, typed_from(Standard, written))   # to show a table
    form = Form(Standard, flask.request.form)              # to take it back
    if REDRAW not in flask.request.form and form.check():
        save(form.value)

`templates/schema_forms.html` draws a form. `static/schema_forms.js` posts it with `REDRAW` when a
row is added or a variant is chosen; the page must then draw it again, and save nothing.
"""

from provercal_host.web.schema_forms.boxes import FormBox, Layout
from provercal_host.web.schema_forms.form import Form
from provercal_host.web.schema_forms.typed import REDRAW, typed_from

__all__ = ["REDRAW", "Form", "FormBox", "Layout", "typed_from"]
