/** The timeline and the details of a call. */
export const calls = /* css */ `
.calls { container-type: inline-size; }
.calls .line { grid-template-columns: minmax(110px, 30%) 164px 52px minmax(0, 1fr); }
.scale { display: flex; align-items: center; gap: 6px; overflow: hidden; white-space: nowrap; }
.scale::before, .scale::after { content: ''; flex: 1; border-top: 1px solid var(--line); }

.track { position: relative; height: 100%; }
.cut { position: absolute; height: 100%; border-left: 1px dashed var(--line); }
.bar { min-width: 4px; height: 12px; border-radius: 2px; background: var(--stroke); }
.track .bar { position: absolute; top: 7px; }
.bar.good { background: light-dark(#2f9e63, #4cb97f); }
.bar.bad { background: light-dark(#d9473d, #ec7168); }
.bar.busy { background: light-dark(#1893b6, #45b6d4); }
.bar.waiting { background: repeating-linear-gradient(120deg, #dba12f 0 2px, var(--wait-soft) 2px 5px); }
.track .bar.write { top: 10px; min-width: 6px; height: 6px; border-radius: 3px; }
.legend { display: flex; align-items: center; gap: 5px; padding-right: 6px; color: var(--muted); font-size: 11px; }
.legend .bar { width: 18px; margin-left: 6px; }

.actions { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 8px; padding: 8px 12px 0; font-size: 12px; }

@container (max-width: 600px) {
  .calls .line { grid-template-columns: minmax(0, 1fr) 148px minmax(104px, 0.8fr); gap: 6px; padding-right: 8px; }
  .calls .line .time, .legend, .scale::before, .scale::after { display: none; }
  .scale { justify-content: center; }
}
`
