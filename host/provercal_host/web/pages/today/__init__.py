"""The office's pages: Today, syncing, and opening or leaving a lab."""

import flask

from provercal_host.web.pages.today import attention, labs, sync

blueprint = flask.Blueprint("today", __name__)

blueprint.get("/", endpoint="index")(attention.today_page)
blueprint.get("/sync", endpoint="sync")(sync.sync_page)
blueprint.post("/sync")(sync.start_sync)
blueprint.post("/sync/trust")(sync.answer_trust)
blueprint.get("/labs", endpoint="labs")(labs.labs_page)
blueprint.post("/labs")(labs.open_lab)
blueprint.get("/example", endpoint="example")(labs.example_page)
blueprint.post("/example")(labs.open_example)
blueprint.post("/example/leave")(labs.leave_example)
blueprint.post("/quit", endpoint="quit")(labs.quit_office)
