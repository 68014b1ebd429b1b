import type { BrowserContext, Page } from 'playwright/test'
import { expect, openStory, test } from './story'

const LOCAL = 'persistence--local-storage'
const INDEXED = 'persistence--indexed-db'

const notes = (page: Page) => page.locator('.notebook-text')
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const loaded = (page: Page) => expect(page.getByText('Changes are saved')).toBeVisible()

async function add(page: Page, text: string) {
  await page.getByLabel('New note').fill(text)
  await page.getByLabel('New note').press('Enter')
}

async function openTab(context: BrowserContext, id: string) {
  const page = await context.newPage()
  await openStory(page, id)
  await loaded(page)
  return page
}

/** From now on no throttle window ends until the returned function is called. */
async function holdTimers(page: Page) {
  await page.evaluate(() => {
    const [real, held] = [setTimeout, []]
    window.setTimeout = (run, ms) => (ms ? -held.push(run) : real(run))
    window.release = () => {
      window.setTimeout = real
      held.forEach((run) => run())
    }
  })
  return () => page.evaluate(() => window.release())
}

for (const [name, id] of [
  ['localStorage', LOCAL],
  ['IndexedDB', INDEXED],
]) {
  test.describe(name, () => {
    test('keeps Records, Dates and their order across a reload, but not the draft', async ({
      context,
    }) => {
      const page = await openTab(context, id)
      for (const text of ['Tea', '</script> 😀', 'Milk']) await add(page, text)
      await button(page, 'Pin Milk').click()
      await page.getByLabel('New note').fill('half a thought')
      const added = await page.locator('time').first().getAttribute('datetime')
      await page.reload()
      await expect(notes(page)).toHaveText(['Tea', '</script> 😀', 'Milk'])
      await expect(button(page, 'Pin Milk')).toHaveAttribute('aria-pressed', 'true')
      await expect(page.locator('time').first()).toHaveAttribute('datetime', added)
      await expect(page.getByLabel('New note')).toHaveValue('')
    })

    test('saves when the page reloads inside the throttle window', async ({ context }) => {
      const page = await openTab(context, id)
      await holdTimers(page)
      await add(page, 'Last words')
      await page.reload()
      await expect(notes(page)).toHaveText(['Last words'])
    })

    test('saves when the only tab closes inside the throttle window', async ({ context }) => {
      const page = await openTab(context, id)
      await holdTimers(page)
      await add(page, 'Last words')
      await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })])
      await expect(notes(await openTab(context, id))).toHaveText(['Last words'])
    })

    test('settles three tabs that write at once, without echo', async ({ context }) => {
      await context.addInitScript(() => {
        const { postMessage } = BroadcastChannel.prototype
        window.posts = 0
        BroadcastChannel.prototype.postMessage = function (message) {
          window.posts++
          postMessage.call(this, message)
        }
      })
      const tabs = [
        await openTab(context, id),
        await openTab(context, id),
        await openTab(context, id),
      ]
      const releases = await Promise.all(tabs.map(holdTimers))
      for (const [index, tab] of tabs.entries()) {
        await add(tab, `Note ${index}`)
        await tab.getByLabel('Title').fill(`Title ${index}`)
      }
      await expect(notes(tabs[0])).toHaveText(['Note 0'])
      await Promise.all(releases.map((release) => release()))

      const shown = (tab: Page) => notes(tab).allTextContents()
      for (const tab of tabs) await expect(tab.getByLabel('Title')).toHaveValue('Title 2')
      const count = async () => (await Promise.all(tabs.map((tab) => tab.evaluate('posts')))).join()
      await expect(async () => {
        const before = await count()
        // Each tab's own timer, which ends after any throttle window that is open there.
        const rest = (tab: Page) => tab.evaluate(() => new Promise((end) => setTimeout(end, 600)))
        await Promise.all(tabs.map(rest))
        expect(await count()).toBe(before)
      }).toPass({ timeout: 15_000 })

      const order = await shown(tabs[0])
      expect(order.toSorted()).toEqual(['Note 0', 'Note 1', 'Note 2'])
      for (const tab of tabs) await expect(notes(tab)).toHaveText(order)
      for (const tab of tabs) await tab.close()
      await expect(notes(await openTab(context, id))).toHaveText(order)
    })

    test('signs out a tab that holds old data and an unsaved write', async ({ context }) => {
      const [leaving, other] = [await openTab(context, id), await openTab(context, id)]
      await add(leaving, 'Secret')
      await expect(notes(other)).toHaveText(['Secret'])
      await holdTimers(other)
      await add(other, 'Another secret')
      await other.getByLabel('New note').fill('A private draft')
      await button(leaving, 'Sign out everywhere').click()

      await expect(other.getByText('No notes yet')).toBeVisible()
      await expect(other.getByLabel('New note')).toHaveValue('')
      await other.reload()
      await loaded(other)
      await expect(notes(other)).toHaveCount(0)
    })
  })
}

// IndexedDB cannot promise this: the browser may drop a write that begins so late.
test('saves to localStorage on a reload without beforeunload, as on a phone', async ({
  context,
}) => {
  await context.addInitScript(() => {
    addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), true)
  })
  const page = await openTab(context, LOCAL)
  await holdTimers(page)
  await add(page, 'Last words')
  await page.reload()
  await expect(notes(page)).toHaveText(['Last words'])
})

test('says so when localStorage is full, and catches up once there is room', async ({
  context,
}) => {
  const page = await openTab(context, LOCAL)
  await page.evaluate(() => {
    let filler = ''
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem('filler', filler + 'x'.repeat(size))
        filler += 'x'.repeat(size)
      } catch {
        // Too much: try half.
      }
    }
  })
  await add(page, 'Tea')
  await expect(page.getByRole('alert')).toContainText('quota')
  await page.evaluate(() => localStorage.removeItem('filler'))
  await button(page, 'Save now').click()
  await loaded(page)
  await page.reload()
  await expect(notes(page)).toHaveText(['Tea'])
})

test('leaves the data of a newer version alone until the user deletes it', async ({ context }) => {
  const text = '{"format":1,"version":2,"data":[{}]}'
  const stored = () => page.evaluate(() => localStorage.getItem('notebook'))
  const page = await openTab(context, LOCAL)
  await page.evaluate((newer) => localStorage.setItem('notebook', newer), text)
  await page.reload()
  await add(page, 'In memory only')
  await page.reload()
  await expect(page.getByRole('alert')).toContainText('version 2')
  expect(await stored()).toBe(text)

  await button(page, 'Delete the saved notes').click()
  await add(page, 'Tea')
  await expect.poll(stored).toContain('Tea')
})

test('works in memory where touching localStorage throws', async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Access is denied', 'SecurityError')
      },
    })
  })
  await openStory(page, LOCAL)
  await add(page, 'Tea')
  await expect(notes(page)).toHaveText(['Tea'])
  await expect(page.getByRole('alert')).toContainText('Access is denied')
})
