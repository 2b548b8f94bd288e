"""The office's pages under Records: the list, a job, a record, and their certificates."""

import flask

from provercal_host.web.pages.records import batch, issue, listing, preview, record_page, verify

blueprint = flask.Blueprint("records", __name__)

blueprint.add_url_rule("/records", view_func=listing.index)
blueprint.add_url_rule("/record", view_func=record_page.record)
blueprint.add_url_rule("/record/issue", view_func=issue.issue, methods=["POST"])
blueprint.add_url_rule("/record/draft", view_func=preview.draft)
blueprint.add_url_rule("/record/pages", view_func=preview.pages)
blueprint.add_url_rule("/record/pages/<key>/<int:number>.png", view_func=preview.page_picture)
blueprint.add_url_rule("/certificate", view_func=issue.certificate)
blueprint.add_url_rule("/job", view_func=batch.job)
blueprint.add_url_rule("/job/issue", view_func=batch.issue_all, methods=["POST"])
blueprint.add_url_rule("/job/files", view_func=batch.job_files)
blueprint.add_url_rule("/verify", view_func=verify.verify, methods=["GET", "POST"])
