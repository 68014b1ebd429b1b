/** Lists with columns: of calls, of a query's keys and of a flow's instances. */
export const lists = /* css */ `
.lines { overflow-anchor: none; }
.lines, .columns { overflow-x: hidden; scrollbar-gutter: stable; scrollbar-width: thin; }
.line {
  display: grid;
  align-items: center;
  gap: 10px;
  padding: 0 18px 0 12px;
  cursor: pointer;
}
.line[role]:hover { background: var(--raised); }
.line[role][aria-selected='true'] { background: var(--accent-soft); }
.line .name { font: 12px/20px var(--mono); }
.line .time { font-size: 11px; text-align: right; }
.outcome { overflow: hidden; text-overflow: ellipsis; font-size: 11px; line-height: 20px; white-space: nowrap; }
.outcome .badge { margin-right: 3px; }
.columns { flex: none; height: 24px; border-bottom: 1px solid var(--line); color: var(--muted); font-size: 11px; cursor: default; }

.keys { flex: 0 0 clamp(340px, 40%, 620px); }
.keys .line { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 52px; padding-right: 8px; }
.instances { flex: 0 0 clamp(200px, 20%, 320px); }
.instances .line { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); padding-right: 4px; }
.keys .toolbar .time { padding-right: 6px; }

.remark { flex: none; max-height: 30%; overflow: auto; padding: 6px 12px; border-bottom: 1px solid var(--line); color: var(--muted); font-size: 12px; overflow-wrap: anywhere; }
.remark.waiting { background: var(--wait-soft); color: var(--text); }
.held, .held li { display: inline; }
.held li:not(:last-child)::after { content: ', '; }

@media (max-width: 720px) {
  .keys { flex: 0 0 45%; }
  .body:has(> .instances) { display: grid; grid-template: 30% minmax(0, 1fr) / minmax(150px, 30%) minmax(0, 1fr); }
  .body:has(> .instances) .side { grid-column: 1 / -1; }
  .instances { border-right: 1px solid var(--line); }
  .instances .line { grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); gap: 4px; }
}
`
