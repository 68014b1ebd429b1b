/** Vitest's options, wherever the tests run. The leak tests ask for a collection. */
export const testOptions = { execArgv: ['--expose-gc'], testTimeout: 60_000, restoreMocks: true }
