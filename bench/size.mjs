import { build } from 'esbuild'
import { REACT, STORE_AND_HOOKS, weigh } from '../scripts/weigh.mjs'
import { here } from './bundle.mjs'
import { printTable } from './measure.mjs'

const ADDITIONS = {
  '`action`': `{ action } from 'tide-machine'`,
  '`query`': `{ query } from 'tide-machine'`,
  '`flow`, `fromHandler` and `fromPath`': `{ flow, fromHandler, fromPath } from 'tide-machine'`,
  '`/persist`': `* from 'tide-machine/persist'`,
  '`/history`': `* from 'tide-machine/history'`,
  '`/inspect`': `* from 'tide-machine/inspect'`,
  '`/devtools`, without elkjs': `* from 'tide-machine/devtools'`,
  '`/testing`': `* from 'tide-machine/testing'`,
  '`/classic`': `* from 'tide-machine/classic'`,
}

const WHOLE = {
  'tide-machine with XState': STORE_AND_HOOKS,
  'The same with Immutable': `${STORE_AND_HOOKS}\nexport { List, Map } from 'immutable'`,
  Zustand: `export { create } from 'zustand'`,
  Jotai: `export { atom, useAtom } from 'jotai'`,
  'Zustand with TanStack Query': `export { create } from 'zustand'
    export { QueryClient, QueryClientProvider, useMutation, useQuery } from '@tanstack/react-query'`,
  'Legend-State': `export { observable } from '@legendapp/state'
    export { useSelector } from '@legendapp/state/react'`,
  'Redux Toolkit with React Redux': `export { Provider, useSelector, useDispatch } from 'react-redux'
    export { configureStore, createAsyncThunk, createSlice } from '@reduxjs/toolkit'`,
  'XState with `useSelector`': `export { assign, createActor, setup } from 'xstate'
    export { useSelector } from '@xstate/react'`,
}

// A file counts for the first part that it fits.
const PARTS = {
  'The hooks and `wrap`': /src\/react/,
  'Paths, subscriptions and selectors': /src\/state/,
  'Machines as modules': /src\/(flows|engine)/,
  'Loading modules and routing a fire': /src\/modules|loader/,
  'Calls, cancellation and statuses': /src\/calls/,
  'The store, its options and errors': /./,
}

async function printParts() {
  const { metafile } = await build({
    stdin: { contents: STORE_AND_HOOKS, resolveDir: here('..') },
    tsconfig: here('../tsconfig.json'),
    external: ['react', 'xstate', 'immutable'],
    format: 'esm',
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  })
  const [{ inputs, bytes }] = Object.values(metafile.outputs)
  const shares = new Map(Object.keys(PARTS).map((part) => [part, 0]))
  for (const [file, { bytesInOutput }] of Object.entries(inputs)) {
    const part = Object.keys(PARTS).find((name) => PARTS[name].test(file))
    shares.set(part, shares.get(part) + (100 * bytesInOutput) / bytes)
  }
  const rows = [...shares].map(([part, share]) => [part, `${Math.round(share)}%`])
  printTable('`createTide` with the hooks', [['Part', 'Of the minified code'], ...rows])
}

const kB = async (...args) => (await weigh(...args)).bytes / 1000

export async function measureSize() {
  const core = await kB(STORE_AND_HOOKS)
  const rows = [['`createTide` with the hooks, peers aside', core]]
  for (const [name, entry] of Object.entries(ADDITIONS)) {
    rows.push([`Added by ${name}`, (await kB(`${STORE_AND_HOOKS}\nexport ${entry}`)) - core])
  }
  for (const [name, source] of Object.entries(WHOLE)) {
    rows.push([name, await kB(source, { external: REACT, from: import.meta.url })])
  }
  printTable('Download, without React', [['What', 'Minified and gzipped (kB)'], ...rows])
  await printParts()
}
