// This file and the library are compiled with React Native's Babel preset, as an app is.
import './support/spy.js'
import * as lib from 'basefeed'
import * as lite from 'basefeed/lite'
import { enableSimd } from 'basefeed/simd'
import { runSuite } from './support/suite.js'
import vectors from './vectors.json'

/** In a class with a private method, every transform profile compiles private fields to ordinary properties. */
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
    arePrivateFieldsProperties: Object.getOwnPropertyNames(new WithPrivateField()).length > 0,
  }
}

report()
  .catch((error) => String(error.stack))
  .then((result) => globalThis.print(JSON.stringify(result)))
