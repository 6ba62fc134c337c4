import { drawPicture } from '../picture/draw/draw.js';
import { escape } from '../picture/draw/svg.js';
import type { Picture } from '../picture/model.js';

/** The page has no script, so it holds a drawing for each size of screen, and its style shows one. */
const WIDTHS = { phone: 360, tablet: 680, desktop: 1040 };

export function figureHtml(picture: Picture): string {
  let description: string[] = [];
  const drawings = Object.entries(WIDTHS).map(([name, width]) => {
    const drawing = drawPicture(picture, { width });
    description = drawing.description;
    return `<div class="${name}">${drawing.svg}</div>`;
  });
  const words = description.map((sentence) => `<p>${escape(sentence)}</p>`).join('');
  const hint = /^Left out.*other key/.test(description.at(-1)!)
    ? '<p>timeline({ key }) draws any one key.</p>'
    : '';
  return `<figure>${drawings.join('')}${hint}<details><summary>The picture in words</summary>${words}</details></figure>`;
}
