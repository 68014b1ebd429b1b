/**
 * The colours, the dock and the controls. An important declaration in a shadow root beats the page's
 * important ones, and sizes are in px because `rem` would follow the page.
 */
export const frame = /* css */ `
:host {
  all: initial !important;
  direction: ltr !important;
  position: absolute !important;
  left: 0 !important;
  pointer-events: none !important;
  z-index: 2147483000 !important;
}
:host::before, :host::after { display: none !important; }
@media print { :host { display: none !important; } }
*, *::before, *::after { box-sizing: border-box; }

.dock {
  --surface: light-dark(#ffffff, #141a21);
  --raised: light-dark(#f5f7f9, #1b232c);
  --hover: light-dark(#eaeff3, #26303b);
  --line: light-dark(#dbe1e8, #2e3945);
  --stroke: light-dark(#8593a2, #66778a);
  --text: light-dark(#1c2733, #e3e9f0);
  --muted: light-dark(#566372, #9aa8b7);
  --accent: light-dark(#0a6883, #5ccbe8);
  --accent-soft: light-dark(#dff1f6, #143441);
  --on-accent: light-dark(#ffffff, #08222b);
  --good: light-dark(#17693c, #68d398);
  --good-soft: light-dark(#e0f4e8, #153324);
  --bad: light-dark(#b3261e, #ff9a91);
  --bad-soft: light-dark(#fdeae8, #42201e);
  --wait: light-dark(#835400, #f0c063);
  --wait-soft: light-dark(#fdf1d6, #392d13);
  --violet: light-dark(#6b3fb5, #c3a6f7);
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  position: fixed;
  pointer-events: auto;
  color-scheme: light dark;
  color: var(--text);
  font: 13px/1.4 Inter, system-ui, sans-serif;
}
.dock[data-theme='light'] { color-scheme: light; }
.dock[data-theme='dark'] { color-scheme: dark; }

button, input { margin: 0; border: 0; background: none; color: inherit; font: inherit; }
button { padding: 0; cursor: pointer; }
code { font: 12px var(--mono); }
h2, h3, p, ol, ul { margin: 0; padding: 0; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
[tabindex='-1']:not(button) { outline: none; }

.toggle {
  right: 14px;
  bottom: 14px;
  width: 40px;
  height: 40px;
  border-radius: 50%;
  box-shadow: 0 2px 8px #0004;
  outline-offset: 2px;
}
.logo { display: block; width: 100%; fill: #0b7795; }
.logo path { fill: none; stroke: #fff; stroke-width: 1.6; stroke-linecap: round; }
.toggle:hover .logo { fill: #0d8aad; }

.panel {
  inset: auto 0 0;
  display: flex;
  flex-direction: column;
  max-height: 100vh;
  border-top: 1px solid var(--line);
  background: var(--surface);
  box-shadow: 0 -4px 18px #0000001a;
}
.resizer { position: absolute; inset: -3px 0 auto; height: 7px; cursor: ns-resize; touch-action: none; }
.resizer:hover, .resizer:focus-visible { background: var(--accent); outline: none; }

.header, .toolbar, .past {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  min-height: 38px;
  padding: 0 8px 0 12px;
  border-bottom: 1px solid var(--line);
}
.header { background: var(--raised); }
.brand { display: flex; align-items: center; gap: 7px; margin-right: 10px; font-weight: 700; }
.brand .logo { width: 20px; }
.spacer { flex: 1; }
[role='tablist'] { display: flex; align-self: stretch; }
[role='tab'] { padding: 0 14px; color: var(--muted); font-weight: 500; }
[role='tab']:hover { background: var(--hover); }
[role='tab'][aria-selected='true'] { box-shadow: 0 -2px var(--accent) inset; color: var(--text); }

.past { flex-wrap: wrap; padding-block: 4px; background: var(--wait-soft); }
.past [role='status'] { flex: 1; min-width: 160px; overflow-wrap: anywhere; }

.views { position: relative; flex: 1; }
.body { position: absolute; inset: 0; display: flex; }
/* It stays laid out, and so keeps its sizes and how far it is scrolled. */
.body[hidden] { visibility: hidden; }
.pane { position: relative; display: flex; flex: 1; flex-direction: column; min-width: 0; min-height: 0; }
.pane + .pane { border-left: 1px solid var(--line); }
.side { flex: 0 0 clamp(220px, 22%, 340px); }
.details { flex: 0 0 clamp(320px, 34%, 600px); }
.scroll { flex: 1; min-height: 0; overflow: auto; overscroll-behavior: contain; scrollbar-width: thin; }
.context { border-top: 1px solid var(--line); }

.toolbar h2 {
  flex: 0 0 auto;
  max-width: 55%;
  overflow: hidden;
  font: 700 13px var(--mono);
  text-overflow: ellipsis;
  white-space: nowrap;
}
.toolbar .value { font: 12px var(--mono); }
.toolbar input {
  flex: 0 1 280px;
  min-width: 0;
  padding: 3px 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--raised);
}
input::placeholder { color: var(--muted); }

.icon { display: block; width: 16px; height: 16px; fill: none; stroke: currentColor; stroke-width: 1.4; stroke-linecap: round; stroke-linejoin: round; }
.tool { flex: none; padding: 6px; border-radius: 6px; color: var(--muted); }
.tool:hover { background: var(--hover); color: var(--text); }
.button {
  padding: 3px 10px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--surface);
  font-size: 12px;
  white-space: nowrap;
  outline-offset: 1px;
}
.button:hover { border-color: var(--accent); }
.button.primary, .button[aria-pressed='true'] { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
.button[aria-disabled='true'] { border-color: var(--line); opacity: 0.5; cursor: default; }
.link { color: var(--accent); font: 12px var(--mono); text-decoration: underline; outline-offset: 1px; }

.badge {
  flex: none;
  padding: 1px 7px;
  border-radius: 9px;
  background: var(--hover);
  color: var(--muted);
  font: 500 11px/16px Inter, system-ui, sans-serif;
  white-space: nowrap;
}
.badge.good { background: var(--good-soft); color: var(--good); }
.badge.bad { background: var(--bad-soft); color: var(--bad); }
.badge.busy { background: var(--accent-soft); color: var(--accent); }
.badge.waiting { background: var(--wait-soft); color: var(--wait); }
.muted { color: var(--muted); }
.time { color: var(--muted); font-size: 12px; font-variant-numeric: tabular-nums; white-space: nowrap; }

.notice { display: grid; justify-items: center; gap: 8px; margin: auto; padding: 20px; color: var(--muted); text-align: center; }
.late { animation: 0.4s step-end unseen; }
@keyframes unseen { from { opacity: 0; } }
.notice strong, .notice code { color: var(--text); }
.empty { padding: 4px 12px; color: var(--muted); font-size: 12px; }
.failure { padding: 6px 12px; background: var(--bad-soft); }
.section { padding-bottom: 6px; }
.section h3 { padding: 8px 12px 3px; color: var(--muted); font-size: 11px; font-weight: 600; letter-spacing: 0.05em; text-transform: uppercase; }

@media (max-width: 720px) {
  .body { flex-direction: column; }
  .pane + .pane { border-top: 1px solid var(--line); border-left: 0; }
  .side { flex: 0 0 30%; flex-direction: row; }
  .details { flex: 1; }
  .context { border-top: 0; border-left: 1px solid var(--line); }
  .brand { margin: 0; }
  .brand span, .header .busy { display: none; }
}
@media (max-width: 480px) {
  [role='tab'] { padding: 0 8px; }
  .past { gap: 4px 8px; }
  .past [role='status'] { flex-basis: 100%; }
}
`
