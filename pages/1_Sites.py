from spcp.ui.editor.page import editor
from spcp.ui.frame import open_page
from spcp.ui.sites_page import UPLOAD, choose_way
from spcp.ui.upload import upload_panel

open_page("Sites", "Where people are, and what they need.")
if choose_way() == UPLOAD:
    upload_panel()
else:
    editor()
