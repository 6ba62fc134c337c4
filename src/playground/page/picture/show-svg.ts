const DRAWN = new Set([
  'svg',
  'g',
  'title',
  'desc',
  'rect',
  'circle',
  'ellipse',
  'line',
  'path',
  'polygon',
  'polyline',
  'text',
  'tspan',
]);

/** Replaces the picture. If a row had the focus, the selected one gets it. */
export function showSvg(host: HTMLElement, svg: string): void {
  const template = document.createElement('template');
  template.innerHTML = svg;
  // It is drawn from what the worker sent, and the user's code runs there. A link or a <meta> could make a request.
  for (const element of template.content.querySelectorAll('*'))
    if (!DRAWN.has(element.localName)) element.remove();

  const focused = document.activeElement;
  const hadFocus = host.contains(focused);
  host.replaceChildren(template.content);
  if (!hadFocus) return;
  const marks = [...host.querySelectorAll<SVGElement>('.selected[data-index]')];
  const operator = focused!.getAttribute('data-operator');
  const next = marks.find(({ dataset }) => dataset.operator === operator) ?? marks[0];
  // Until the next run is in, the row may have no mark. The keys go on working on the host.
  host.tabIndex = -1;
  (next ?? host).focus({ preventScroll: true });
}
