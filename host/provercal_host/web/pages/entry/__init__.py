"""The Data entry pages: starting a sheet, typing it, and importing files."""

import flask

from provercal_host.web.pages.entry import importing, start, typing_in

blueprint = flask.Blueprint("entry", __name__)
blueprint.get("/entry")(start.index)
blueprint.post("/entry/start")(start.start)
blueprint.route("/entry/correct", methods=["GET", "POST"])(start.correct)
blueprint.get("/entry/sheet")(typing_in.sheet)
blueprint.post("/entry/change")(typing_in.change)
blueprint.post("/entry/copy")(typing_in.copy)
blueprint.post("/entry/discard")(typing_in.discard)
blueprint.post("/entry/import")(importing.import_file)
