import { expect, openStory, test } from './story'

const panelOf = (page) => page.getByRole('region', { name: 'Tide devtools' })
const chartOf = (page) => page.getByRole('group', { name: /^Statechart of/ })
const stateOf = (page, name) => chartOf(page).getByRole('img', { name, exact: true })
const press = (page, name) => page.getByRole('button', { name }).click()
const openTab = (page, name) => page.getByRole('tab', { name }).click()
const boxOf = (locator) => locator.evaluate((element) => element.getBoundingClientRect().toJSON())

test('the chart follows the machine, and pans and zooms by pointer and by key', async ({
  page,
}) => {
  await openStory(page, 'devtools--tour')
  const green = stateOf(page, 'working.cars.green')
  await expect(green).toHaveAttribute('aria-current', 'true')
  const fillOf = (state) => state.locator('rect').evaluate((rect) => getComputedStyle(rect).fill)
  const lit = await fillOf(green)
  await press(page, 'Switch the light')
  await expect.poll(() => fillOf(stateOf(page, 'working.cars.red'))).toBe(lit)
  expect(await fillOf(green)).not.toBe(lit)

  const start = await boxOf(green)
  const [x, y] = [Math.round(start.x), Math.round(start.y)]
  await page.mouse.move(x, y)
  await page.mouse.down()
  await page.mouse.move(x + 70, y + 20, { steps: 3 })
  await page.mouse.up()
  await expect.poll(async () => (await boxOf(green)).x).toBeCloseTo(start.x + 70, 0)

  await page.mouse.wheel(0, -100)
  await expect.poll(async () => (await boxOf(green)).width).toBeCloseTo(start.width * 1.25, 0)
  expect((await boxOf(green)).x).toBeCloseTo(start.x + 70, 0)

  await page.keyboard.press('0')
  await expect.poll(async () => (await boxOf(green)).x).toBeCloseTo(start.x, 0)
  await page.keyboard.press('ArrowLeft')
  await expect.poll(async () => (await boxOf(green)).x).toBeCloseTo(start.x + 60, 0)
  await page.keyboard.press('-')
  await expect.poll(async () => (await boxOf(green)).width).toBeCloseTo(start.width / 1.25, 0)
})

test('a module whose import fails says why, and can be loaded again', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await page.getByRole('treeitem', { name: 'report unloaded' }).click()
  await press(page, 'Run the lazy report')
  await expect(page.getByRole('treeitem', { name: 'report failed' })).toBeVisible()
  await expect(panelOf(page).getByRole('alert')).toContainText('The network is down.')
  await press(page, 'Load the module')
  await expect(page.getByRole('treeitem', { name: 'report ready' })).toBeVisible()
  // The button has gone, and has left the focus in the panel.
  await page.keyboard.press('Escape')
  await expect(panelOf(page)).toBeHidden()
})

test('the bars of a call lie within those of the call that fired it', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await openTab(page, 'Calls')
  await press(page, 'Sync two files')
  const lines = page.getByRole('option')
  await expect(lines).toHaveText([
    /^demo.sync success/,
    /^↳ demo.refreshToken success/,
    /^↳ demo.upload success/,
    /^↳ demo.upload success/,
  ])
  const bar = (line, title) => boxOf(lines.nth(line).getByTitle(title))
  const [sync, refresh, first] = await Promise.all([0, 1, 2].map((line) => bar(line, 'attempt 1')))
  const [queued, second] = [await bar(3, 'queued'), await bar(3, 'attempt 1')]
  const edges = [sync.left, refresh.left, refresh.right, first.left, first.right, second.left]
  edges.push(second.right, sync.right)
  edges.slice(1).forEach((edge, index) => expect(edge).toBeGreaterThan(edges[index] - 1))
  expect(queued.right).toBeCloseTo(second.left, 0)
  expect(sync.width).toBeGreaterThan(100)
})

test('the keyboard alone opens it, goes back in time, returns and closes it', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await press(page, 'Add one')
  await press(page, 'Add one')
  await press(page, 'Close the panel')
  const count = page.getByRole('status', { name: 'Count' })
  const toggle = page.getByRole('button', { name: 'Tide devtools' })
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name)
  }
  async function tabTo(target, key = 'Tab') {
    const isFocused = () => target.evaluate((element) => element.matches(':focus'))
    for (let i = 0; i < 10 && !(await isFocused()); i++) await keys(key)
    await expect(target).toBeFocused()
  }

  await expect(toggle).toBeFocused()
  await keys('Enter')
  await expect(page.getByRole('tab', { name: 'Actors' })).toBeFocused()
  await keys('ArrowRight')
  await tabTo(page.getByRole('listbox', { name: 'Calls' }))
  await keys('ArrowDown')
  await expect(page.getByRole('tree', { name: 'Changes' })).toHaveText('count: 0 → 1')
  await tabTo(page.getByRole('button', { name: 'the state after' }))
  await keys('Enter')
  await expect(count).toHaveText('Count: 1')
  await tabTo(page.getByRole('button', { name: 'Return to the present' }), 'Shift+Tab')
  await keys('Enter')
  await expect(count).toHaveText('Count: 2')

  const { height } = await boxOf(panelOf(page))
  await page.getByRole('separator').press('ArrowUp')
  await expect(panelOf(page)).toHaveCSS('height', `${height + 40}px`)
  await keys('Escape')
  await expect(toggle).toBeFocused()
})

test('it finds the last of 100,000 rows and its change, and masks the token', async ({ page }) => {
  await openStory(page, 'devtools--many-rows')
  await openTab(page, 'State')
  for (const name of ['session:', 'rows: List(100,000)', '[90,000 …', '[99,900 …', '99999:']) {
    await page.getByRole('treeitem', { name }).click()
  }
  await expect(page.getByRole('treeitem').last()).toHaveText('likes: 0')
  expect(await page.getByRole('treeitem').count()).toBeLessThan(250)
  await expect(page.getByRole('treeitem', { name: /^token/ })).toHaveText('token: [hidden]')

  await press(page, 'Like the last row')
  await openTab(page, 'Calls')
  await page.getByRole('option', { name: 'demo.like error 3 attempts' }).click()
  const changes = page.getByRole('tree', { name: 'Changes' }).getByRole('treeitem')
  await expect(changes.last()).toHaveText('rollback rows.99999.likes: 1 → 0')
})

test('the timeline keeps to its end until it is scrolled back', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await openTab(page, 'Calls')
  await press(page, 'Make 5,000 calls')
  await press(page, 'Switch the light')
  const last = page.getByRole('option', { name: 'light.next' })
  await expect(last).toBeInViewport()
  await last.hover()
  await page.mouse.wheel(0, -100_000)
  const first = page.getByRole('option').first()
  await expect(first).toHaveAttribute('aria-posinset', '1')
  // One more call pushes the oldest out of the history.
  const oldest = await first.getAttribute('id')
  await press(page, 'Add one')
  await expect(first).not.toHaveAttribute('id', oldest)
  await expect(first).toHaveAttribute('aria-posinset', '1')
  await expect(first).toBeInViewport()
})

test('a tab keeps its scroll position, and a hidden one takes no focus', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await openTab(page, 'Calls')
  await press(page, 'Make 5,000 calls')
  await page.getByRole('listbox').press('Home')
  await openTab(page, 'State')
  for (let i = 0; i < 3; i++) await page.keyboard.press('Tab')
  await expect(page.getByRole('textbox', { name: 'Go to path' })).toBeFocused()
  await expect(chartOf(page)).toBeHidden()
  await openTab(page, 'Calls')
  await expect(page.getByRole('option', { selected: true })).toBeInViewport()
})

test('the timeline can be read in a narrow window', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await openTab(page, 'Calls')
  await press(page, 'Search twice')
  const line = page.getByRole('option', { name: 'superseded' })
  await expect(page.getByRole('option', { name: 'success' })).toBeVisible()
  for (const width of [390, 600, 730, 920]) {
    await page.setViewportSize({ width, height: 700 })
    expect((await boxOf(line.locator('.track'))).width).toBeGreaterThan(100)
    const cut = await panelOf(page)
      .locator('.line > *')
      .evaluateAll((cells) =>
        cells
          .filter((cell) => !cell.matches('.track') && cell.scrollWidth > cell.clientWidth)
          .map((cell) => cell.textContent),
      )
    expect(cut).toEqual([])
  }
})

test('it follows the light or dark setting, and has a switch', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  const [light, dark] = ['rgb(255, 255, 255)', 'rgb(20, 26, 33)']
  await expect(panelOf(page)).toHaveCSS('background-color', light)
  await page.emulateMedia({ colorScheme: 'dark' })
  await expect(panelOf(page)).toHaveCSS('background-color', dark)
  await press(page, 'Switch between light and dark')
  await expect(panelOf(page)).toHaveCSS('background-color', light)
})

test('it looks the same in a page with loud styles', async ({ page }) => {
  async function look(id) {
    await openStory(page, id)
    await expect(stateOf(page, 'broken')).toBeInViewport()
    return panelOf(page).screenshot()
  }
  const plain = await look('devtools--tour')
  expect(plain.equals(await look('devtools--loud-page'))).toBe(true)
})

test('it changes no style of the page', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  await expect(chartOf(page)).toBeVisible()
  const styles = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('html, body, #storybook-root *')].map((element) => {
        const style = getComputedStyle(element)
        return [...style].map((name) => style.getPropertyValue(name)).join()
      }),
    )
  const withPanel = await styles()
  await page.locator('tide-devtools').evaluate((host) => host.remove())
  expect(await styles()).toEqual(withPanel)
})

test('what the open panel covers can be scrolled into view', async ({ page }) => {
  await page.setViewportSize({ width: 700, height: 400 })
  await openStory(page, 'devtools--tour')
  await page.getByRole('heading', { name: 'Devtools' }).hover()
  const last = page.getByRole('button', { name: 'Make 5,000 calls' })
  const { top } = await boxOf(panelOf(page))
  expect((await boxOf(last)).bottom).toBeGreaterThan(top)
  await page.mouse.wheel(0, 1000)
  await expect.poll(async () => (await boxOf(last)).bottom).toBeLessThan(top)
})

for (const view of ['closed', 'Actors', 'Calls']) {
  test(`memory stays level over 20,000 calls (${view})`, async ({ page, context }) => {
    await openStory(page, 'devtools--tour')
    await expect(chartOf(page)).toBeVisible()
    await (view === 'closed' ? press(page, 'Close the panel') : openTab(page, view))
    const session = await context.newCDPSession(page)
    async function heapAfter(rounds) {
      for (let i = 0; i < rounds; i++) await press(page, 'Make 5,000 calls')
      await session.send('HeapProfiler.collectGarbage')
      return (await session.send('Runtime.getHeapUsage')).usedSize
    }
    const warm = await heapAfter(2)
    expect((await heapAfter(4)) - warm).toBeLessThan(2_000_000)
    await expect(page.getByRole('status', { name: 'Count' })).toHaveText('Count: 30000')
  })
}
