// Preloaded into a command. It counts the command's writes to its stores (messages to a server, or writes to the
// embedded ledger's files) and signals the command just after a chosen one, so that the signal lands inside the work.
import fs from "node:fs";
import { Socket } from "node:net";

const REPORT = 3;
const { write: atWrite, signal, port } = JSON.parse(process.env.SIGNAL_AT_WRITE);
const { writeSync } = fs;
let writes = 0;

function countCalls(owner, method, isToStore) {
  const original = owner[method];
  owner[method] = function (...args) {
    const result = original.apply(this, args);
    if (isToStore(this, ...args) && ++writes === atWrite) {
      writeSync(REPORT, "signalled\n");
      process.kill(process.pid, signal);
    }
    return result;
  };
}

const isWatched = (socket) => socket.remotePort !== undefined && socket.remotePort === (port ?? socket.remotePort);
countCalls(Socket.prototype, "_write", isWatched);
countCalls(Socket.prototype, "_writev", isWatched);
countCalls(fs, "writeSync", (_, descriptor) => descriptor > REPORT && !process.env.DATABASE_URL);
process.on("exit", () => writeSync(REPORT, `${writes}\n`));
