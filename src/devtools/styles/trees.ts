/** Trees of actors and of values. */
export const trees = /* css */ `
.tree { font: 12px/22px var(--mono); }
.tree:focus-visible { outline: none; }
.tree:focus-visible .cursor { outline: 2px solid var(--accent); outline-offset: -2px; }
.scroll > .tree { padding: 4px 0; }
.row { display: flex; align-items: baseline; padding-right: 10px; white-space: pre; cursor: default; }
.row:hover { background: var(--raised); }
.row[aria-selected='true'] { background: var(--accent-soft); }
.twisty { display: grid; flex: 0 0 18px; align-self: start; place-items: center; height: 22px; color: var(--muted); }
.twisty .icon { width: 12px; height: 12px; }
.row[aria-expanded='true'] .twisty .icon { rotate: 90deg; }

.name, .key, .value { min-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: pre; }
.actors .row { padding-block: 2px; cursor: pointer; }
.actors .name { flex: 1; }
.actors .badge { max-width: 60%; overflow: hidden; text-overflow: ellipsis; }
.values .badge { margin-right: 6px; }
.key { flex: none; max-width: 70%; }
.value.string { color: var(--good); }
.value.number { color: var(--accent); }
.value.keyword { color: var(--violet); }
.value.object { color: var(--muted); }
.value.hidden { color: var(--wait); }
.value.error { color: var(--bad); font: 12px/22px var(--mono); }
.value.error, .value.whole, .tree:focus .cursor :is(.string, .name) { overflow-wrap: anywhere; white-space: pre-wrap; }

.facts { display: grid; grid-template-columns: auto auto 1fr; gap: 5px 16px; padding: 3px 12px; font-size: 12px; list-style: none; }
.facts li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; align-items: baseline; justify-items: start; }
`
