/** Text that is worded only if the run fails, which nearly none does. */
export type Words = () => string | string[]

/** What happened in one run: each happening, and below it what it led to. */
export interface Story {
  begin(happening: Words): void
  add(effect: Words): void
  /** What the store does as it is stopped is no part of it. */
  end(): void
  lines(): string[]
}

const MAX_EFFECTS = 16
/** Of a longer story, the first and the last half of this many happenings are told. */
const MAX_HAPPENINGS = 80

function indented(effects: Words[]): string[] {
  const lines = effects.flatMap((effect) => effect())
  const more = lines.length - MAX_EFFECTS
  if (more > 1) lines.splice(MAX_EFFECTS / 2, more, `… ${more} more lines`)
  return lines.map((line) => `      ${line}`)
}

export function createStory(): Story {
  const atStart: Words[] = []
  const happenings: { words: Words; effects: Words[] }[] = []
  let effects: Words[] | undefined = atStart
  return {
    begin: (words) => void happenings.push({ words, effects: (effects = []) }),
    add: (effect) => void effects?.push(effect),
    end: () => void (effects = undefined),
    lines() {
      const start = indented(atStart)
      const told = happenings.map(({ words, effects }, index) => [
        `${`${index + 1}`.padStart(2)}. ${words()}`,
        ...indented(effects),
      ])
      const more = told.length - MAX_HAPPENINGS
      if (more > 1) told.splice(MAX_HAPPENINGS / 2, more, [`    … ${more} more`])
      return [...(start.length ? ['    At the start', ...start] : []), ...told.flat()]
    },
  }
}
