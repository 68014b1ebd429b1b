import { build } from 'esbuild'
import { expect, test } from './story'

let script

test.beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: ['test/browser/persist-tabs.page.ts'],
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  script = outputFiles[0].text
})

const logOf = (tab) => tab.evaluate(() => tide.get('log'))
const appendAndFlush = (tab, item) => tab.evaluate((one) => (append(one), saving.flush()), item)

for (const kind of ['localStorage', 'IndexedDB']) {
  test.describe(kind, () => {
    async function open(context, options?) {
      const tab = await context.newPage()
      await tab.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '' }))
      await tab.goto('/blank')
      await tab.addScriptTag({ content: script })
      await tab.evaluate((args) => begin(...args), [kind, options])
      return tab
    }

    test('three tabs that append and save 60 items each end with 180', async ({ context }) => {
      const tabs = [await open(context), await open(context), await open(context)]
      const write = async (number) => {
        for (let n = 0; n < 60; n++) {
          append(number * 60 + n)
          void saving.flush()
          await new Promise((next) => setTimeout(next, 5))
        }
      }
      await Promise.all(tabs.map((tab, number) => tab.evaluate(write, number)))
      await expect(async () => {
        const [first, ...others] = await Promise.all(tabs.map(logOf))
        expect(first.toSorted((a, b) => a - b)).toEqual([...Array(180).keys()])
        expect(others).toEqual([first, first])
      }).toPass({ timeout: 20_000 })
      for (const tab of tabs) await tab.evaluate(() => saving.flush())
      expect(await logOf(await open(context))).toHaveLength(180)
    })

    test('a tab that closes unaware of a flush loses neither write', async ({ context }) => {
      await context.addInitScript(() => delete window.BroadcastChannel)
      const [leaving, other] = [await open(context), await open(context)]
      await appendAndFlush(leaving, 'first')
      await appendAndFlush(other, 'flushed')
      await other.close()
      await leaving.evaluate(() => {
        // No throttle window ends.
        window.setTimeout = () => 0
        append('last')
      })
      await Promise.all([leaving.waitForEvent('close'), leaving.close({ runBeforeUnload: true })])
      expect((await logOf(await open(context))).toSorted()).toEqual(['first', 'flushed', 'last'])
    })

    test('a tab that goes right after a dialog destroys nothing that a closed one flushed', async ({
      context,
    }) => {
      const held = await open(context)
      await appendAndFlush(held, 'first')
      const other = await open(context)
      const asked = held.waitForEvent('dialog')
      const answered = held.evaluate(() => {
        confirm('Leave?')
        append('stale')
        // It goes in this very task, before any message or a fresh view of storage can reach it.
        dispatchEvent(new Event('pagehide'))
        tide.stop()
        return saving.flush()
      })
      const dialog = await asked
      await appendAndFlush(other, 'flushed')
      await Promise.all([other.waitForEvent('close'), other.close({ runBeforeUnload: true })])
      await dialog.accept()
      await answered
      await held.close()
      expect((await logOf(await open(context))).toSorted()).toEqual(['first', 'flushed', 'stale'])
    })

    test('six tabs that close together, none having saved, keep all their writes', async ({
      context,
    }) => {
      const tabs = []
      for (let n = 0; n < 6; n++) tabs.push(await open(context))
      const write = (n) => {
        window.setTimeout = () => 0
        append(n)
      }
      await Promise.all(tabs.map((tab, n) => tab.evaluate(write, n)))
      // Chromium may drop a write that waits behind another tab's as its page closes. So each page
      // stays until the write that it has begun has landed, but sees no read end.
      const leave = async () => {
        const { getItem } = storage
        storage.getItem = () => new Promise(() => {})
        dispatchEvent(new Event('pagehide'))
        await getItem('app')
      }
      if (kind === 'IndexedDB') await Promise.all(tabs.map((tab) => tab.evaluate(leave)))
      await Promise.all(
        tabs.flatMap((tab) => [tab.waitForEvent('close'), tab.close({ runBeforeUnload: true })]),
      )
      expect((await logOf(await open(context))).toSorted()).toEqual([0, 1, 2, 3, 4, 5])
    })

    test("one account's sign-out leaves another's data alone", async ({ context }) => {
      const [ann, annToo, bob] = [
        await open(context, { account: 'ann' }),
        await open(context, { account: 'ann' }),
        await open(context, { account: 'bob' }),
      ]
      await Promise.all([appendAndFlush(ann, 'ann'), appendAndFlush(bob, 'bob')])
      await expect.poll(() => logOf(annToo)).toEqual(['ann'])
      await ann.evaluate(() => (tide.reset(), saving.flush()))
      await expect.poll(() => logOf(annToo)).toEqual([])
      await appendAndFlush(bob, 'more')
      expect(await logOf(await open(context, { account: 'bob' }))).toEqual(['bob', 'more'])
    })

    test('an open tab does not write back what was cleared from outside', async ({ context }) => {
      const [one, two] = [await open(context), await open(context)]
      await one.evaluate(() => (tide.set('token', 'secret'), saving.flush()))
      await expect.poll(() => two.evaluate(() => tide.get('token'))).toBe('secret')
      await two.evaluate(() => saving.flush().then(() => storage.removeItem('app')))
      await appendAndFlush(two, 'later')
      await expect
        .poll(() => one.evaluate(() => tide.get()))
        .toEqual({ log: ['later'], token: null })
      expect(await two.evaluate(() => storage.getItem('app'))).not.toContain('secret')
    })

    test('an older version that was held up by a dialog destroys nothing', async ({ context }) => {
      const older = await open(context)
      await appendAndFlush(older, 'first')
      const newer = await open(context)
      await newer.evaluate(() => tide.stop())
      const asked = older.waitForEvent('dialog')
      const answered = older.evaluate(() => {
        confirm('Sure?')
        append('stale')
        return saving.flush().catch(() => {})
      })
      const dialog = await asked
      await newer.evaluate((args) => begin(...args), [kind, { version: 2 }])
      await appendAndFlush(newer, 'newer')
      await newer.close({ runBeforeUnload: true })
      await dialog.accept()
      await answered
      await expect.poll(() => older.evaluate(() => saving.getSnapshot().status)).toBe('blocked')
      await expect.poll(() => older.evaluate(() => storage.getItem('app'))).toContain('newer')
    })
  })
}
