const PAGE = 512

/** The array of devalue's flat format, as texts. It joins again only the pages that have changed. */
export interface Table {
  /** Gives a free slot. Slot 0 is the root's. */
  claim(): number
  put(slot: number, text: string): void
  release(slot: number): void
  /** Whether so many slots are free that a new table would be much shorter. */
  isWasteful(): boolean
  text(): string
}

export function createTable(): Table {
  const texts = ['0']
  const pages: (string | undefined)[] = []
  const free: number[] = []

  function put(slot: number, text: string): void {
    texts[slot] = text
    pages[Math.floor(slot / PAGE)] = undefined
  }

  return {
    claim: () => free.pop() ?? texts.push('0') - 1,
    put,
    release(slot) {
      if (slot <= 0) return
      // What was removed from the state must not linger in storage.
      put(slot, '0')
      free.push(slot)
    },
    isWasteful: () => free.length > 20 + texts.length / 4,
    text() {
      let text = ''
      for (let at = 0; at < texts.length; at += PAGE) {
        text += (at ? ',' : '') + (pages[at / PAGE] ??= texts.slice(at, at + PAGE).join())
      }
      return `[${text}]`
    },
  }
}
