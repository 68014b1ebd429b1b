// Test runners fake the timers and the clocks, at times before this file is loaded. None of them
// fakes a MessageChannel or a process's uptime. What stands in for those is taken at load.

const { process } = globalThis as { process?: { uptime?: () => number } }
const realTimeout = setTimeout
const realDate = Date.now
const now = (): number => (process?.uptime ? process.uptime() * 1000 : realDate())

export interface RealTime {
  now(): number
  /** Resolves in a later task, so after every chain of promises that needs nothing from outside. */
  nextTask(): Promise<void>
  /** Lets tasks pass until `isDone`, for at most `ms`. Resolves to whether it came to that. */
  until(isDone: () => boolean, ms: number): Promise<boolean>
  /** Lets the process end. */
  close(): void
}

export function openRealTime(): RealTime {
  // Two in turn: Node drains one port up to a thousand times before it looks at timers and files.
  const channels =
    typeof MessageChannel === 'function' ? [new MessageChannel(), new MessageChannel()] : []
  let wake: () => void
  for (const { port1 } of channels) port1.onmessage = () => wake()

  const nextTask = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve
      const [channel] = channels.reverse()
      if (channel) channel.port2.postMessage(0)
      else realTimeout(resolve)
    })

  return {
    now,
    nextTask,
    async until(isDone, ms) {
      const end = now() + ms
      while (!isDone() && now() < end) await nextTask()
      // A process that was held up has not yet seen what became due meanwhile.
      for (let extra = 0; extra < 4 && !isDone(); extra++) await nextTask()
      return isDone()
    },
    close: () => channels.forEach(({ port1 }) => port1.close()),
  }
}
