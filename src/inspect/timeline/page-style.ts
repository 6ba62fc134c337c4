export const STYLE = `
:root{color-scheme:light dark;--line:#8884;--blue:#2f7de1}
*{box-sizing:border-box}
body{margin:0;height:100vh;display:flex;flex-direction:column;font:13px/1.35 system-ui,sans-serif}
header{display:flex;flex-wrap:wrap;gap:4px 16px;align-items:baseline;padding:8px 12px}
h1{font-size:17px;margin:0}p{margin:0}
ul{list-style:none;margin:0;padding:0}header ul{display:flex;gap:4px}td ul+ul{margin-top:8px}
li{padding:1px 5px;margin-bottom:1px;border-left:3px solid var(--tone);background:color-mix(in srgb,var(--tone) 13%,Canvas);overflow-wrap:anywhere}
td li{font:12px/1.35 ui-monospace,monospace;width:290px}
.in{--tone:var(--blue)}.late{--tone:#e0393e}.state{--tone:#888}.timer{--tone:#d98a00}.out{--tone:#1f9d55}.clock{--tone:#9560d8}
.pending{border-left-style:dashed}
main{overflow:auto;border-top:1px solid var(--line)}
table{border-spacing:0}
th,td{padding:4px 6px;text-align:left;vertical-align:top;background:Canvas;border:solid var(--line);border-width:0 1px 1px 0}
small{display:block;font-weight:400;white-space:nowrap}
thead{position:sticky;top:0;z-index:2}
tr>:first-child{position:sticky;left:0;z-index:1;min-width:100px;max-width:200px;overflow-wrap:anywhere}
.clocks td{padding:0 0 4px}.clocks small{padding:0 6px}.clocks b{color:#9560d8}
svg{display:block;width:100%;contain:inline-size;overflow:visible}
path{fill:none;vector-effect:non-scaling-stroke}
.area{fill:#9560d826}.watermark{stroke:#9560d8;stroke-width:2}.rows{stroke:var(--blue);stroke-width:7;stroke-linecap:round}
`;
