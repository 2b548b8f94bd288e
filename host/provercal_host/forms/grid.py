"""Where things stand on a form's worksheet. Columns count from 0, at the title's column."""

FORM_TITLE = "provercal data sheet"
COLUMNS = 8
LABEL_COLUMNS = (0, 4)  # two boxes to a row
VALUE_OFFSET, UNIT_OFFSET = 2, 3  # to the right of a box's label
