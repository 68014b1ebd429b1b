const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

/** Stands in for a server. A like takes much longer than a read, so a read can overtake it. */
export function createServer() {
  const likes = new Map([
    ['harbour', 3],
    ['dunes', 12],
  ])
  return {
    async photo(name: string) {
      await wait(300)
      const count = likes.get(name)
      if (count === undefined) throw new Error(`There is no photo called "${name}".`)
      return { likes: count }
    },
    async like(name: string) {
      await wait(3000)
      likes.set(name, (likes.get(name) ?? 0) + 1)
    },
  }
}

export type Server = ReturnType<typeof createServer>
