import { StateEffect, StateField, type EditorState } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';

const setBadLine = StateEffect.define<number | undefined>();

export const badLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes }) {
    const effect = effects.find((each) => each.is(setBadLine));
    if (!effect) return marks.map(changes);
    const mark = Decoration.line({ class: 'bad-line' });
    return effect.value === undefined ? Decoration.none : Decoration.set(mark.range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function markBadLine(view: EditorView, line: number | undefined): void {
  const { doc } = view.state;
  const start = line === undefined ? undefined : doc.line(Math.min(line, doc.lines)).from;
  view.dispatch({ effects: setBadLine.of(start) });
  // Somebody who is typing is left where they are.
  if (start !== undefined && !view.hasFocus) scrollTo(view, start);
}

/** Unlike the editor's own way, this never scrolls the page, which would pull a slider from under the finger. */
export function scrollTo(view: EditorView, position: number): void {
  const { scrollDOM } = view;
  const write = ({ top, bottom }: { top: number; bottom: number }): void => {
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  };
  const measure = (): void =>
    view.requestMeasure({ read: () => view.lineBlockAt(Math.min(position, view.state.doc.length)), write });
  measure();
  // The heights of lines that were out of sight are known only now.
  setTimeout(measure, 50);
}

function indents({ doc }: EditorState): DecorationSet {
  const marks = Array.from({ length: doc.lines }, (_, index) => {
    const { from, text } = doc.line(index + 1);
    const style = `--indent: ${/^ */.exec(text)![0].length + 4}ch`;
    return Decoration.line({ attributes: { style } }).range(from);
  });
  return Decoration.set(marks);
}

/** A line that wraps goes on to the right of where it began. */
export const hangingIndent = EditorView.decorations.compute(['doc'], indents);
