import { createTide } from 'tide-machine'
import { persist } from 'tide-machine/persist'
import { indexedDb } from '../../stories/persistence/indexedDb'

/** Each account has keys of its own, behind the same `key`. */
const ofAccount = (storage, account) => ({
  getItem: (key) => storage.getItem(account + key),
  setItem: (key, text) => storage.setItem(account + key, text),
  removeItem: (key) => storage.removeItem(account + key),
})

window.begin = async (kind, { account, version } = {}) => {
  const real = kind === 'IndexedDB' ? indexedDb : localStorage
  const storage = account ? ofAccount(real, account) : real
  const tide = createTide({ state: { log: [], token: null }, onError() {} })
  const saving = persist(tide, { key: 'app', storage, version })
  const append = (item) => tide.set('log', (log) => [...log, item])
  Object.assign(window, { tide, saving, storage, append })
  await saving.ready
}
