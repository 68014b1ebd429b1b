const PAGE = 10

/** The row that a key leads to in a list of `count`, or `undefined` if the key moves nothing. */
export function moveCursor(key: string, at: number, count: number): number | undefined {
  const to = {
    ArrowUp: at - 1,
    ArrowDown: at + 1,
    PageUp: at - PAGE,
    PageDown: at + PAGE,
    Home: 0,
    End: count,
  }[key]
  return to === undefined || !count ? undefined : Math.max(0, Math.min(to, count - 1))
}
