/** The statechart. */
export const chart = /* css */ `
.viewport { flex: 1; min-height: 0; background: var(--raised); }
.surface { height: 100%; overflow: hidden; cursor: grab; touch-action: none; user-select: none; }
.surface:active { cursor: grabbing; }
.surface svg { display: block; width: 100%; height: 100%; font-family: var(--mono); text-rendering: geometricPrecision; }
.surface text { dominant-baseline: central; fill: var(--text); white-space: pre; }
.surface .note { fill: var(--muted); }
.surface .guard { fill: var(--wait); }
.zoom { position: absolute; top: 5px; right: 8px; display: flex; align-items: center; }
.zoom .time { width: 40px; text-align: center; }
.toolbar:has(~ .viewport) { padding-right: 170px; }

.state rect { fill: var(--surface); stroke: var(--stroke); }
.state .title { font-weight: 700; }
.state.parent rect { fill-opacity: 0.6; stroke-opacity: 0.7; }
.state.region rect { stroke-dasharray: 6 4; }
.state[aria-current='true'] rect { stroke: var(--accent); stroke-width: 1.5; stroke-opacity: 1; }
.state[aria-current='true'] .title { fill: var(--accent); }
.state.leaf[aria-current='true'] rect { fill: var(--accent); }
.state.leaf[aria-current='true'] text { fill: var(--on-accent); }
.state.leaf[aria-current='true'] .ring { stroke: var(--on-accent); stroke-width: 1; }

.count { text-anchor: middle; font-weight: 700; }
.count rect { fill: var(--violet); stroke: var(--surface); stroke-width: 1.5; }
.surface .count text { fill: var(--surface); }

.arrow { fill: var(--stroke); }
.arrow polyline { fill: none; stroke: var(--stroke); stroke-linejoin: round; }
.arrow.lit { fill: var(--accent); }
.arrow.lit polyline { stroke: var(--accent); stroke-width: 1.5; }
.label { text-anchor: middle; }
.label rect { fill: var(--hover); }
.label.lit rect { fill: var(--accent-soft); stroke: var(--accent); }
`
