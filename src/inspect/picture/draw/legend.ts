import { FATES, WORDS } from './describe.js';
import { MARGIN, type Frame } from './frame.js';
import { glyph, rowGlyph } from './glyphs.js';
import { fit, path, tag, text, widthOf } from './svg.js';
import { durationLabel } from './time-labels.js';

type Entry = [name: string, label: string, sample: string];

/** It explains only what has been drawn. */
export function drawLegend({ picture, used, width }: Frame, top: number): [svg: string, bottom: number] {
  const stairs = (name: string): string => path(`${name}-line`, 'M1-6V0H15V6');
  const delays = [...new Set(picture.watermarks.map(({ delayMs }) => durationLabel(delayMs)))];
  const entries: Entry[] = [
    ['row', 'row', rowGlyph(0, undefined, 8, 0)],
    ...picture.sources.map((name, at): Entry => [
      `source ${at}`,
      `row from ${name}`,
      rowGlyph(at, undefined, 8, 0),
    ]),
    ...Object.entries(FATES).map(([fate, label]): Entry => [`${fate} row`, label, rowGlyph(0, fate, 8, 0)]),
    ['other', 'rows of other keys', path('other', 'M3-4v8m4 0v-8m6 0v8')],
    ['other late', 'their late rows', path('other-late', 'M5-3l6 6m0-6-6 6')],
    ['emit', 'emitted', glyph('emit', 9, 0)],
    ['watermark', 'watermark', stairs('watermark')],
    ['own', "a source's watermark", stairs('own')],
    ['delay', `delay of ${delays.join(' or ')}`, path('delay', 'M16-5 0 5')],
    ['late', 'late up to here', path('late-area', 'M0-7h12V7H0z') + path('late-line', 'M12-7V7')],
    ['processing', 'processing time', stairs('processing')],
    ...Object.entries(WORDS).flatMap(([kind, words]) =>
      (['due', 'cut', 'pending'] as const).map((end): Entry => [
        `${kind} ${end}`,
        `${words.noun} ${words[end]}`,
        tag(
          'g',
          `${kind}${end === 'cut' ? ' undone' : ''}`,
          {},
          (kind === 'window' ? path('window-area', 'M-2-7H8V4H-2z') : '') +
            path('wait', 'M8-9V3') +
            glyph(end, 8, end === 'due' ? 2 : 4),
        ),
      ]),
    ),
    ['break', 'time cut out', path('break', 'M5-7V7m6 0V-7')],
  ];
  let [svg, x, y] = ['', MARGIN, top + 10];
  for (const [name, full, sample] of entries) {
    if (!used.has(name)) continue;
    const label = fit(full, width - 40);
    const room = 22 + widthOf(label);
    if (x + room > width - MARGIN && x > MARGIN) [x, y] = [MARGIN, y + 21];
    svg += tag(
      'g',
      'legend',
      { transform: `translate(${Math.round(x)} ${y})` },
      sample + text('', 22, 0, label),
    );
    x += room + 12;
  }
  return [svg, y + 12];
}
