const TONES = [
  '#1f66c9,#6cacff',
  '#b25900,#f5a547',
  '#0b7a53,#4fcf9b',
  '#b5338a,#f08ccb',
  '#0a7487,#55cbe0',
  '#6f6a00,#c9c25a',
];

/** It follows `color-scheme`. A page can set each `--picture-` variable. */
export const PICTURE_CSS = `.tws-picture{
--paper:var(--picture-paper,light-dark(#fff,#16181d));--ink:var(--picture-ink,light-dark(#1d2330,#e6e8ee));
--faint:var(--picture-faint,light-dark(#5f6878,#9aa3b4));--accent:var(--picture-accent,light-dark(#1f66c9,#6cacff));
--clock:var(--picture-watermark,light-dark(#6d3fc4,#b79bff));--late:var(--picture-late,light-dark(#cf222e,#ff7b72));
--tone:var(--ink);display:block;max-width:100%;height:auto;font:12px system-ui,sans-serif;font-variant-numeric:tabular-nums;
${TONES.map((tones, at) => `.k${at}{--tone:light-dark(${tones})}`).join('')}.none{--tone:var(--faint)}
path{fill:none;stroke-linejoin:round}text{fill:var(--ink);white-space:pre}
.mono{font:11px ui-monospace,Menlo,Consolas,monospace}.end{text-anchor:end}.middle{text-anchor:middle}
.faint,.legend text{fill:var(--faint)}.head,.name,.now,.key{font-weight:600}.name{font-size:13px}
.key{fill:var(--tone)}.alarm{fill:var(--late);font-weight:600}.now{fill:var(--accent)}.clock{fill:var(--clock);pointer-events:none}.chip{fill:var(--paper);opacity:.9;rx:3px}
.halo{stroke:var(--paper);stroke-width:4;stroke-linejoin:round;paint-order:stroke}
.paper,.veil{fill:var(--paper)}.veil{pointer-events:none}.dim{opacity:.68}
.band{fill:transparent}.step{fill:var(--accent);opacity:.11}
.rule,.grid{stroke:var(--ink);opacity:.1}.grid{opacity:.06}.break{stroke:var(--faint);stroke-dasharray:5 2;opacity:.7}
.watermark-area,.processing-area{fill:var(--clock);opacity:.06}.late-area{fill:var(--late);opacity:.05}.legend .late-area,.legend .window-area{opacity:.2}
.window-area{fill:var(--accent);opacity:.08}
.watermark-line,.processing-line{stroke:var(--clock);stroke-width:2.5}.own-line{stroke:var(--clock);stroke-dasharray:7 2 1 2}
.late-line{stroke:var(--late);stroke-width:1.5;stroke-dasharray:4 3}.delay{stroke:var(--clock);stroke-dasharray:2 2}
.wait,.cut,.pending{stroke:var(--tone);stroke-width:1.5}.cut{fill:var(--paper)}.undone .wait{stroke-width:1;opacity:.6}
.ttl .wait,.kept .wait{stroke-dasharray:6 2}.state .wait{stroke-width:3;opacity:.3}
.span:hover .wait{stroke-width:3;opacity:1}
.dot,.due,.set,.emit{fill:var(--tone);stroke:var(--paper)}.duplicate,.filtered{fill:var(--paper);stroke:var(--tone);stroke-width:1.5}.filtered{stroke-dasharray:2 1.5}
.late{fill:var(--paper);stroke:var(--late);stroke-width:2}
.other{stroke:var(--faint);opacity:.7}.other-late{stroke:var(--late);stroke-width:1.5}
.leader{stroke:var(--tone);stroke-dasharray:1 3;opacity:.7}
.ring{fill:transparent;stroke-width:2}[data-index]{cursor:grab;touch-action:none;outline:none}
.row:hover .ring{stroke:var(--faint)}.row.selected .ring,.row:focus-visible .ring{stroke:var(--accent)}
.row:focus-visible .ring{stroke-width:3}
}`;
