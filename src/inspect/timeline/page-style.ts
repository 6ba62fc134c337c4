export const STYLE = `
:root{color-scheme:light dark;--line:#8884;--blue:#2f7de1;--purple:light-dark(#6d3fc4,#b79bff);--picture-paper:Canvas}
*{box-sizing:border-box}
body{margin:0;font:13px/1.35 system-ui,sans-serif}
header{display:flex;flex-wrap:wrap;gap:4px 16px;align-items:baseline;padding:8px 12px}
h1{font-size:19px;margin:12px}h2{font-size:15px;margin:0}p{margin:0}
figure{margin:0 4px 20px}figure div{display:none}figure svg{width:100%}
@media (width<600px){figure .phone{display:block;max-width:440px}}
@media (600px<=width<960px){figure .tablet{display:block}}
@media (width>=960px){figure .desktop{display:block;max-width:max(1240px,80vw)}}
figure>p,details{margin:4px 8px;max-width:100ch;overflow-wrap:anywhere}summary{cursor:pointer}details p{margin:4px 0}
ul{list-style:none;margin:0;padding:0}header ul{display:flex;flex-wrap:wrap;gap:4px}td ul+ul{margin-top:8px}
li{padding:1px 5px;margin-bottom:1px;border-left:3px solid var(--tone);background:color-mix(in srgb,var(--tone) 13%,Canvas);overflow-wrap:anywhere}
td li{font:12px/1.35 ui-monospace,monospace;width:290px}
li.in{--tone:var(--blue)}li.late{--tone:#e0393e}li.state{--tone:#888}li.timer{--tone:#d98a00}li.out{--tone:#1f9d55}li.clock{--tone:var(--purple)}
li.pending{border-left-style:dashed}
section{max-height:100vh;overflow:auto;border-top:1px solid var(--line)}
table{border-spacing:0}
th,td{padding:4px 6px;text-align:left;vertical-align:top;background:Canvas;border:solid var(--line);border-width:0 1px 1px 0}
small{display:block;font-weight:400;white-space:nowrap}
thead{position:sticky;top:0;z-index:2}
tr>:first-child{position:sticky;left:0;z-index:1;min-width:100px;max-width:200px;overflow-wrap:anywhere}
.clocks td{padding:0 0 4px}.clocks small{padding:0 6px}.clocks b{color:var(--purple)}
td svg{display:block;width:100%;contain:inline-size;overflow:visible}
td path{fill:none;vector-effect:non-scaling-stroke}
td .area{fill:#9560d826}td .watermark{stroke:var(--purple);stroke-width:2}td .rows{stroke:var(--blue);stroke-width:7;stroke-linecap:round}
`;
