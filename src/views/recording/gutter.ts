import { RangeSet, StateEffect, StateField } from '@codemirror/state';
import { gutterLineClass, GutterMarker, type EditorView } from '@codemirror/view';
import type { Mark } from '../../core/session/marks';

export const RECORDING_CLASS = 'jp-CppScope-recording';

class RecordingMarker extends GutterMarker {
  override elementClass = RECORDING_CLASS;

  constructor(readonly mark: Mark) {
    super();
  }
}

const replace = StateEffect.define<RangeSet<RecordingMarker>>();

/** It moves with edits exactly as JupyterLab's breakpoints do, which are gutter markers too. */
const markers = StateField.define<RangeSet<RecordingMarker>>({
  create: () => RangeSet.empty,
  update: (set, { effects, changes }) =>
    effects.reduce((kept, one) => (one.is(replace) ? one.value : kept), set.map(changes)),
  provide: field => gutterLineClass.from(field)
});

/** The marks of an editor, at the lines to which edits have moved them. */
export function marksIn({ state }: EditorView): Mark[] {
  const marks: Mark[] = [];
  state.field(markers, false)?.between(0, state.doc.length, (from, _, { mark }) => {
    marks.push({ ...mark, line: state.doc.lineAt(from).number });
  });
  return marks;
}

export function showMarks(view: EditorView, marks: readonly Mark[]): void {
  if (!view.state.field(markers, false)) {
    if (!marks.length) {
      return;
    }
    view.dispatch({ effects: StateEffect.appendConfig.of(markers) });
  }
  const { doc } = view.state;
  const ranges = marks
    .filter(({ line }) => line <= doc.lines)
    .map(mark => new RecordingMarker(mark).range(doc.line(mark.line).from));
  view.dispatch({ effects: replace.of(RangeSet.of(ranges, true)) });
}
