"""Reading an uploaded matrix, with the controls that overrule a guess and the question about 9999."""

from dataclasses import dataclass, replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from spcp.model import InputError, Sites
from spcp.readers import Source
from spcp.readers.travel.matrix import MatrixReading, read_matrix
from spcp.readers.travel.matrix_cells import MatrixCells, NegativeTripError
from spcp.readers.travel.matrix_names import ContradictionError
from spcp.text import Joined, msg
from spcp.ui.text import option_words, plain, words
from spcp.ui.travel.state import travel_state

_AS_DETECTED = msg("As detected")
_MARKS = {None: _AS_DETECTED, ".": msg("Point (1.5)"), ",": msg("Comma (1,5)")}
_COLUMNS = {
    "origin": msg("Column of the origin"),
    "destination": msg("Column of the destination"),
    "trip": msg("Column of the trip"),
}
_MOST_COLUMNS_OFFERED = 50


@dataclass(frozen=True)
class Upload:
    """A file as it was read, or refused. `detected` are the columns that are taken if none is chosen."""

    file_id: str
    sheet: str | None
    reading: MatrixReading | None = None
    error: InputError | None = None
    header: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    detected: tuple[str, ...] | None = None

    def key(self, name: str) -> str:
        return f"matrix-{name}-{self.file_id}-{self.sheet}"

    @property
    def answers(self) -> dict[float, bool]:
        """Whether each number that was asked about means no way through."""
        return st.session_state.setdefault(self.key("answers"), {})


def read_upload(file: UploadedFile, sites: Sites) -> Upload:
    """The file is read again only when it, the sites or one of the controls has changed."""
    readings = travel_state().readings
    was_asked, upload = readings.get("matrix", (None, None))
    sheet = st.session_state.get(f"matrix-sheet-{file.file_id}")
    if upload is None or (upload.file_id, upload.sheet) != (file.file_id, sheet):
        upload = Upload(file.file_id, sheet)
    columns, decimal = _chosen_columns(upload), st.session_state.get(upload.key("mark"))
    no_way = [number for number, means_no_way in upload.answers.items() if means_no_way]
    asked = file.file_id, sheet, columns, decimal, no_way, sites.ids, sites.names
    if asked == was_asked:
        return upload
    source = Source(file.name, file.getvalue())
    with st.spinner(plain(msg("Reading the matrix"))):
        try:
            reading = read_matrix(source, columns, decimal, sites=sites, sheet=sheet, no_way=no_way)
        except InputError as error:
            # A traceback would keep every cell of the file in memory.
            upload = _with_header(replace(upload, reading=None, error=error.with_traceback(None)), source)
        else:
            detected = upload.detected if columns else reading.columns
            upload = Upload(file.file_id, sheet, reading, None, reading.header, reading.sheets, detected)
    readings["matrix"] = asked, upload
    return upload


def reading_controls(upload: Upload) -> None:
    with st.expander(plain(msg("If it was misread")), expanded=upload.error is not None):
        if len(upload.sheets) > 1:
            st.selectbox(
                plain(msg("Sheet or layer")),
                upload.sheets,
                index=None,
                placeholder=words(_AS_DETECTED),
                key=f"matrix-sheet-{upload.file_id}",
            )
        for position, (name, label) in enumerate(_COLUMNS.items()):
            st.selectbox(
                plain(label),
                list(dict.fromkeys(filter(None, upload.header)))[:_MOST_COLUMNS_OFFERED],
                index=None,
                placeholder=upload.detected[position] if upload.detected else words(msg("Choose all three")),
                key=upload.key(name),
            )
        st.caption(plain(msg("For a column of names such as 'Aspen - Birch', choose it for both ends.")))
        st.selectbox(
            plain(msg("Decimal mark")),
            _MARKS,
            format_func=option_words(_MARKS),
            key=upload.key("mark"),
        )


def show_refusal(upload: Upload, error: InputError) -> None:
    st.error(plain(error.message))
    if isinstance(error, ContradictionError):
        advice = msg("If a row is one trip, you can say which columns to trust, under 'If it was misread'.")
        st.caption(plain(advice))
    if isinstance(error, NegativeTripError):
        label = msg("{number} means no way through", number=error.value)
        st.button(plain(label), on_click=upload.answers.update, args=[{error.value: True}])


def ask_about_stand_in(upload: Upload, reading: MatrixReading) -> bool:
    """True while the planner has yet to say whether a huge number means no way through."""
    stand_in = reading.matrix.stand_in
    if stand_in is None or stand_in.value in upload.answers:
        return False
    question = msg("Does it mean that there is no way through?")
    st.warning(plain(Joined(stand_in.remark, question)), icon=":material/help:")
    with st.container(horizontal=True):
        for means_no_way, label in ((True, msg("Yes, no way through")), (False, msg("No, a real trip"))):
            st.button(plain(label), on_click=upload.answers.update, args=[{stand_in.value: means_no_way}])
    return True


def offer_to_ask_again(upload: Upload) -> None:
    if upload.answers:
        st.button(plain(msg("Change my answer")), type="tertiary", on_click=upload.answers.clear)


def _chosen_columns(upload: Upload) -> tuple[str, ...] | None:
    """The planner's choices, filled in with what was detected. None until there are three."""
    chosen = [st.session_state.get(upload.key(name)) for name in _COLUMNS]
    filled = tuple(own or guess for own, guess in zip(chosen, upload.detected or ("",) * 3, strict=True))
    return filled if any(chosen) and all(filled) else None


def _with_header(upload: Upload, source: Source) -> Upload:
    """A refused file's columns are still offered, since choosing others may mend it."""
    if upload.header:
        return upload
    try:
        table = MatrixCells(source, upload.sheet)
    except InputError:
        return upload
    return replace(upload, header=tuple(table.header), sheets=table.sheets)
