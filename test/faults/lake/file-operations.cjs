// Preloaded through NODE_OPTIONS. Reports each rename, link, removal and write under the lake to the test, before and after
// it is made, and waits for leave to go on. See watch.ts.
const { syncBuiltinESMExports } = process.getBuiltinModule('node:module');
const { connect } = process.getBuiltinModule('node:net');
const fs = process.getBuiltinModule('node:fs/promises');

const { lake, socket: address } = JSON.parse(process.env.LAKE_WATCH);
const SIGNALS = ['SIGINT', 'SIGTERM'];

/** A real disk does not hang, so a run that is asked to stop is let go. */
const waiting = new Set();
const letAllGo = () => waiting.forEach((goOn) => goOn());
let listening = false;

function ask(socket, message) {
  if (!listening) for (const signal of SIGNALS) process.on(signal, letAllGo);
  listening = true;
  return new Promise((resolve) => {
    const goOn = (answer) => (waiting.delete(goOn), resolve(String(answer)));
    waiting.add(goOn);
    socket.once('data', goOn).write(`${JSON.stringify(message)}\n`);
  });
}

async function watched(operation, perform) {
  if (!String(operation.path).startsWith(lake)) return perform();
  const socket = connect(address);
  try {
    await ask(socket, operation);
    const result = await perform();
    // A network file system may report an error for a rename that it has made.
    if ((await ask(socket, 'applied')) === '!')
      throw Object.assign(new Error('EIO: i/o error'), { code: 'EIO', syscall: operation.call });
    return result;
  } finally {
    socket.destroy();
  }
}

const { link, open, rename, rm } = fs;
fs.link = (from, path) => watched({ call: 'link', from, path }, () => link(from, path));
fs.rename = (from, path) => watched({ call: 'rename', from, path }, () => rename(from, path));
fs.rm = (path, options) => watched({ call: 'rm', path }, () => rm(path, options));
fs.open = async (path, ...rest) => {
  const file = await open(path, ...rest);
  const write = file.write.bind(file);
  file.write = (...args) => watched({ call: 'write', path }, () => write(...args));
  return file;
};
syncBuiltinESMExports();
