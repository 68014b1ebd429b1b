/** Zustand saves `{ state, version }` under the option `name`. */
export const fromZustand = (text: string): unknown => JSON.parse(text).state

/** redux-persist saves each slice as JSON inside JSON, under `persist:` and its `key`. */
export function fromReduxPersist(text: string): unknown {
  const { _persist, ...slices } = JSON.parse(text) as Record<string, string>
  if (!_persist) return undefined
  return Object.fromEntries(Object.entries(slices).map(([name, json]) => [name, JSON.parse(json)]))
}
