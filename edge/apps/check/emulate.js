// Runs a .uf2 on an emulated RP2040, as its sensor and as the computer that it is plugged into.
// Usage: node emulate.js KEYBOARD.uf2 MOCK_SENSOR.wasm SCRIPT. Prints key reports, then figures.
import { readFileSync } from "node:fs";
import {
  ConsoleLogger,
  DescriptorType,
  LogLevel,
  Simulator,
  getDescriptorPacket,
  setDeviceAddressPacket,
  setDeviceConfigurationPacket,
} from "rp2040js";

const FLASH = 0x10000000;
const VECTORS = FLASH + 0x100; // after the second-stage loader, which only sets up the flash chip
const CYCLE_NS = 8;
const BYTE_NS = 22500; // nine bits at 400 kHz
const SENSOR_ADDRESS = 0x6b;
const POLL_US = 4000;

const [uf2, wasm, script] = process.argv.slice(2).map((path) => readFileSync(path));
const { rp2040, clock } = new Simulator();
const { core, usbCtrl: usb } = rp2040;
rp2040.logger = new ConsoleLogger(LogLevel.Error, true);

function loadImage() {
  for (let at = 0; at < uf2.length; at += 512) {
    const word = (/** @type {number} */ index) => uf2.readUInt32LE(at + 4 * index);
    const marks = [word(0), word(1), word(7), word(127)].map((mark) => mark.toString(16));
    if (marks.join() !== "a324655,9e5d5157,e48bff56,ab16f30") throw new Error("no RP2040 .uf2");
    rp2040.flash.set(uf2.subarray(at + 32, at + 32 + word(4)), word(3) - FLASH);
  }
  core.VTOR = VECTORS;
  core.SP = rp2040.readUint32(VECTORS);
  core.PC = rp2040.readUint32(VECTORS + 4) & ~1;
}

/** @returns {Record<string, (value?: number) => number>} the functions of mock_sensor.h */
function attachSensor() {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm));
  const mock = /** @type {Record<string, (value?: number) => number>} */ (exports);
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  new Uint8Array(memory.buffer).set(script, mock.mock_own_script());
  const bus = rp2040.i2c[1];
  let selects = false;
  let complete = () => {};
  const byteSent = clock.createAlarm(() => complete());
  /** @param {(answers: boolean) => void} action */
  const afterByte = (action) => {
    complete = () => action(Boolean(mock.mock_advance(clock.nanos / 1e9)));
    byteSent.schedule(BYTE_NS);
  };
  bus.onConnect = (address) => {
    selects = true;
    afterByte((answers) => bus.completeConnect(answers && address === SENSOR_ADDRESS));
  };
  bus.onWriteByte = (value) =>
    afterByte((answers) => {
      if (answers) (selects ? mock.mock_select : mock.mock_write)(value);
      selects = false;
      bus.completeWrite(answers);
    });
  bus.onReadByte = () =>
    afterByte((answers) => bus.completeRead(answers ? mock.mock_read() : 0xff));
  return mock;
}

function attachComputer() {
  const requests = [
    setDeviceAddressPacket(1),
    getDescriptorPacket(DescriptorType.Device, 18),
    getDescriptorPacket(DescriptorType.Configration, 64),
    setDeviceConfigurationPacket(1),
  ];
  const ask = clock.createAlarm(() => {
    const request = requests.shift();
    if (request) usb.sendSetupPacket(request);
    else usb.writeDelayMicroseconds = POLL_US;
  });
  usb.onUSBEnabled = () => usb.resetDevice();
  usb.onResetReceived = () => ask.schedule(1e6);
  usb.onEndpointRead = (endpoint) => usb.endpointReadDone(endpoint, new Uint8Array());
  usb.onEndpointWrite = (endpoint, bytes) => {
    if (endpoint) console.log("report", bytes[0], bytes[2]);
    else ask.schedule(5e6);
    if (!endpoint && bytes.length) console.log("descriptor", Buffer.from(bytes).toString("hex"));
  };
}

/** @param {number} seconds */
function run(seconds) {
  const busy = new Float64Array(Math.ceil(seconds));
  const top = core.SP;
  let lowest = top;
  while (clock.nanos < seconds * 1e9) {
    if (core.waiting) {
      clock.tick(clock.nanosToNextAlarm || CYCLE_NS);
      continue;
    }
    const cycles = core.executeInstruction();
    busy[Math.floor(clock.nanos / 1e9)] += cycles;
    lowest = Math.min(lowest, core.SP);
    clock.tick(cycles * CYCLE_NS);
  }
  console.log("busy", ...busy.map((cycles) => (cycles * CYCLE_NS) / 1e9));
  console.log("stack", top - lowest);
}

loadImage();
const mock = attachSensor();
attachComputer();
rp2040.onBreak = () => {
  throw new Error(`the firmware stopped at 0x${core.PC.toString(16)}`);
};
run(script.readDoubleLE(24) / 1000);
console.log("lost", mock.mock_lost());
