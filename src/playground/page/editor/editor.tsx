import { closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { Annotation, EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { badLine, hangingIndent, markBadLine, scrollTo } from './line-marks.js';

interface EditorProps {
  label: string;
  text: string;
  /** Without it, the text cannot be edited. */
  onChange?: (text: string) => void;
  badLine?: number;
  /** Text that is scrolled into view at the start. */
  opensAt?: string;
  /** Each new object moves the cursor there. */
  jump?: { line: number };
}

const FROM_OUTSIDE = Annotation.define<true>();

/** Give it a new `key` for each file, so that each has an undo history of its own. */
export function Editor({ label, text, onChange, badLine: line, jump, opensAt }: EditorProps) {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);

  useLayoutEffect(() => {
    const extensions = [
      [lineNumbers(), history(), indentOnInput(), bracketMatching(), closeBrackets()],
      [javascript({ typescript: true }), syntaxHighlighting(classHighlighter)],
      [EditorView.lineWrapping, hangingIndent, badLine],
      // Tab is left to move the focus.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorState.readOnly.of(!onChange),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions[0]!.annotation(FROM_OUTSIDE)) onChange?.(state.doc.toString());
      }),
    ];
    view.current = new EditorView({ parent: host.current!, doc: text, extensions });
    if (opensAt !== undefined && text.includes(opensAt)) scrollTo(view.current, text.indexOf(opensAt));
    return () => view.current!.destroy();
  }, []);

  useLayoutEffect(() => replaceText(view.current!, text.replace(/\r\n?/g, '\n')), [text]);
  useLayoutEffect(() => markBadLine(view.current!, line), [line]);
  useLayoutEffect(() => {
    if (!jump) return;
    const { doc } = view.current!.state;
    view.current!.dispatch({
      selection: { anchor: doc.line(Math.min(jump.line, doc.lines)).to },
      scrollIntoView: true,
    });
    view.current!.focus();
  }, [jump]);

  return <div class="editor" ref={host} />;
}

/** Changes only what differs, and shows the place. */
function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const most = Math.min(old.length, text.length);
  let [from, kept] = [0, 0];
  while (from < most && old[from] === text[from]) from++;
  while (from + kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  view.dispatch({
    changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
    annotations: FROM_OUTSIDE.of(true),
  });
  scrollTo(view, from);
}
