import { route } from './backend'
import { asUser, button, headline, link, notices, openSignedIn } from './magazine'
import { signIn, test, titles } from './magazine'
import { recordRenders } from './renders'
import { expect } from './story'

const title = (page) => page.getByLabel('Title', { exact: true })
const text = (page) => page.getByLabel('Text', { exact: true })
const saving = (page) => page.getByRole('form', { name: 'Draft' }).getByRole('status')
const pictures = (page) => page.getByRole('list', { name: 'Pictures' }).getByRole('img')
const uploads = (page) => page.getByRole('list', { name: 'Uploads' }).getByRole('listitem')
const upload = (page, name) => uploads(page).filter({ hasText: name })
const choose = (page, ...files) => page.getByLabel('Add pictures').setInputFiles(files)

/** A GIF of one pixel, padded to four parts of an upload. No two parts are alike. */
function picture(name) {
  const buffer = Buffer.alloc(4 * 65_536).map((_, index) => index % 251)
  buffer.write('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64')
  return { name, mimeType: 'image/gif', buffer }
}

async function openEditor(page) {
  await openSignedIn(page)
  await link(page, 'Write').click()
  await expect(saving(page)).toHaveText('Draft saved')
}

async function expectOnServer(page, draft) {
  const ada = await asUser(page, 'Ada')
  await expect.poll(async () => (await ada('GET', 'draft')).json()).toMatchObject(draft)
  await expect(saving(page)).toHaveText('Draft saved')
}

test('the editor loads when it is opened, with a draft that no undo takes away', async ({
  page,
}) => {
  const scripts = []
  page.on('request', (request) => scripts.push(request.url()))
  const loaded = () => scripts.filter((url) => /(EditorPage|\.machine)[^/]*\.js$/.test(url))
  await openSignedIn(page)
  const ada = await asUser(page, 'Ada')
  await ada('PUT', 'draft', { title: 'Begun elsewhere', tag: 'Food', text: '', pictures: [] })
  expect(loaded()).toEqual([])
  await link(page, 'Write').click()
  await expect(title(page)).toHaveValue('Begun elsewhere')
  await expect(page.getByRole('radio', { name: 'Food' })).toBeChecked()
  await expect(button(page, 'Undo')).toBeDisabled()
  expect(loaded()).toHaveLength(3)
})

test('a draft saves itself, also after an undo and a redo', async ({ page }) => {
  await openEditor(page)
  await title(page).fill('Fog')
  await text(page).fill('It came in at noon.')
  await expectOnServer(page, { title: 'Fog', text: 'It came in at noon.' })
  await page.keyboard.press('ControlOrMeta+z')
  await expect(text(page)).toHaveValue('')
  await expectOnServer(page, { title: 'Fog', text: '' })
  await button(page, 'Redo').click()
  await expectOnServer(page, { title: 'Fog', text: 'It came in at noon.' })
})

test('what is typed during a save is saved next, and a failed save survives a reload', async ({
  page,
}) => {
  await openEditor(page)
  const draft = route(page, 'draft')
  await draft.hold()
  await title(page).fill('Fo')
  await expect(draft.requests('waiting').getByText('Answer')).toBeVisible()
  await title(page).fill('Fog')
  await draft.failures('Always')
  await draft.latency('None')
  await draft.answer()
  await expect(saving(page)).toContainText('Not saved yet.')
  await page.reload()
  await expect(title(page)).toHaveValue('Fog')
  await expectOnServer(page, { title: 'Fog' })
})

test('signing out saves the draft first, and asks if it cannot', async ({ page }) => {
  await openEditor(page)
  const draft = route(page, 'draft')
  await draft.failures('Always')
  await title(page).fill('Fog')
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss())
  await button(page, 'Sign out').click()
  await asked
  await expect(title(page)).toHaveValue('Fog')
  await draft.failures('Never')
  await button(page, 'Sign out').click()
  await signIn(page, 'Grace')
  await expect(title(page)).toHaveValue('')
  await expect(button(page, 'Undo')).toBeDisabled()
  await expectOnServer(page, { title: 'Fog' })
})

test('an unsaved draft waits for the user whose session has ended', async ({ page }) => {
  await openEditor(page)
  await button(page, 'End the session on the server').click()
  await title(page).fill('Fog')
  await expect(notices(page)).toHaveText('Your session has ended. Sign in again.')
  await signIn(page)
  await expect(title(page)).toHaveValue('Fog')
  await expectOnServer(page, { title: 'Fog' })
})

test('each upload has its own progress, pause, retry and cancel', async ({ page }) => {
  const rendered = await recordRenders(page)
  await openEditor(page)
  const server = route(page, 'uploads')
  await server.hold()
  const files = ['a.gif', 'b.gif', 'c.gif'].map(picture)
  await choose(page, ...files)
  const [a, b, c] = files.map(({ name }) => upload(page, name))
  await expect(server.requests('waiting').getByText('Answer')).toHaveCount(3)
  await expect(button(page, 'Publish')).toBeDisabled()

  await rendered()
  await server.answer()
  await expect(uploads(page).locator('.status')).toHaveText(['25%', '0%', '0%'])
  const names = ['EditorPage', 'Pictures', 'Uploads', 'UploadRow']
  expect((await rendered()).filter((name) => names.includes(name))).toEqual(['UploadRow'])

  await button(a, 'Pause').click()
  await expect(a).toContainText('Paused at 25%')
  await server.fail()
  await expect(b.getByRole('alert')).toHaveText('The server could not be reached.')
  await server.latency('None')
  await button(c, 'Cancel').click()
  await expect(c).toBeHidden()
  await expect(server.requests('aborted')).toHaveCount(2)

  await button(b, 'Retry').click()
  await expect(pictures(page)).toHaveCount(1)
  await expect(a).toContainText('Paused at 25%')
  await button(a, 'Resume').click()
  await expect(pictures(page)).toHaveCount(2)
  await expect(uploads(page)).toHaveCount(0)
  // The first part of each file, and that of the failed one again.
  await expect(server.requests().filter({ hasText: 'offset=0&' })).toHaveCount(4)
  for (const image of await pictures(page).all()) {
    const stored = await page.request.get(await image.getAttribute('src'))
    expect((await stored.body()).equals(files[0].buffer)).toBe(true)
  }
})

test('uploads go on while the reader is elsewhere, and end when they sign out', async ({
  page,
}) => {
  await openEditor(page)
  const server = route(page, 'uploads')
  await server.hold()
  await choose(page, picture('a.gif'), picture('b.gif'))
  await expect(server.requests('waiting').getByText('Answer')).toHaveCount(2)
  await link(page, 'Food').click()
  await expect(titles(page)).toHaveCount(4)
  await server.latency('None')
  await server.answer()
  await expect(notices(page)).toHaveText('a.gif is in your draft.')
  await page.goBack()
  await expect(pictures(page)).toHaveAttribute('alt', 'a.gif')
  await expect(upload(page, 'b.gif')).toContainText('0%')
  await expectOnServer(page, { pictures: [{ name: 'a.gif' }] })

  await button(page, 'Sign out').click()
  await expect(server.requests('aborted')).toHaveCount(1)
  await signIn(page)
  await expect(pictures(page)).toHaveCount(1)
  await expect(uploads(page)).toHaveCount(0)
})

test('a file that the server refuses says why, and offers no retry', async ({ page }) => {
  await openEditor(page)
  await choose(
    page,
    { name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('Fog') },
    { name: 'empty.png', mimeType: 'image/png', buffer: Buffer.alloc(0) },
  )
  const reasons = ['Use a PNG, JPEG, WebP or GIF.', 'The file is empty.']
  await expect(uploads(page).getByRole('alert')).toHaveText(reasons)
  await expect(uploads(page).getByRole('button')).toHaveText(['Cancel', 'Cancel'])
})

test('publishing keeps a refused draft, and puts an accepted one first in the feed', async ({
  page,
}) => {
  await openEditor(page)
  await title(page).fill('The last keeper')
  await text(page).fill('It came in at noon.\n\nIt has not left.')
  await choose(page, picture('a.gif'))
  await expect(pictures(page)).toHaveCount(1)
  await button(page, 'Publish').click()
  await expect(page.getByRole('alert')).toHaveText('Another article has this title.')
  await expectOnServer(page, { title: 'The last keeper' })
  await title(page).fill('Fog & <brume> à 100%')
  await button(page, 'Publish').click()
  await expect(headline(page)).toHaveText('Fog & <brume> à 100%')
  await expect(page.locator('.cover img')).toHaveJSProperty('naturalWidth', 1)
  await link(page, 'All').click()
  await expect(titles(page).first()).toHaveText('Fog & <brume> à 100%')
  await link(page, 'Write').click()
  await expectOnServer(page, { title: '', pictures: [] })
})

test('a second tab shares the draft, and signs out with the first', async ({ page, context }) => {
  await openEditor(page)
  const other = await context.newPage()
  await other.goto(page.url())
  await expect(saving(other)).toHaveText('Draft saved')
  await title(page).fill('Fog')
  await expect(title(other)).toHaveValue('Fog')
  await text(other).fill('It came in at noon.')
  await expect(text(page)).toHaveValue('It came in at noon.')
  await expectOnServer(page, { title: 'Fog', text: 'It came in at noon.' })
  await button(page, 'Sign out').click()
  await expect(headline(other)).toHaveText('Sign in')
  await signIn(page)
  await expect(title(other)).toHaveValue('Fog')
})
