// Goes through React Native's preset with the library, as an app does.
import './support/spy.js'
import * as lib from 'basefeed'
import * as lite from 'basefeed/lite'
import { enableSimd } from 'basefeed/simd'
import { runSuite } from './support/suite.js'
import vectors from './vectors.json'

/** Every profile lowers the fields of a class that has a private method. */
class WithPrivateField {
  #field = 0
  #read() {
    return this.#field
  }
  get value() {
    return this.#read()
  }
}

async function report() {
  return {
    hasSimd: enableSimd(),
    ...(await runSuite(lib, vectors, lite)),
    ranOn: `Hermes ${globalThis.HermesInternal.getRuntimeProperties()['OSS Release Version']}`,
    arePrivateFieldsPlain: Object.getOwnPropertyNames(new WithPrivateField()).length > 0,
  }
}

report()
  .catch((error) => String(error.stack))
  .then((result) => globalThis.print(JSON.stringify(result)))
