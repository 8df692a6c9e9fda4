// A Jest test. It writes its report to the working folder.
import './support/spy.js'
import { writeFileSync } from 'node:fs'
import * as lib from 'basefeed'
import * as lite from 'basefeed/lite'
import { runSuite } from './support/suite.js'
import vectors from './vectors.json'

test('the suite', async () => {
  const report = await runSuite(lib, vectors, lite)
  const ranOn = globalThis.navigator.userAgent.match(/jsdom|Node\.js/)[0]
  writeFileSync('report.json', JSON.stringify({ ...report, ranOn }))
})
