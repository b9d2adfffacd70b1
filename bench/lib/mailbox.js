import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";
import { freePort, waitFor } from "./servers.js";

/** An SMTP server that remembers the code last mailed to each address, and when it came. */
export async function startMailbox() {
  const port = await freePort();
  /** @type {Map<string, string>} */
  const codes = new Map();
  /** @type {Map<string, number>} */
  const arrivals = new Map();
  /** @type {SMTPServer} */
  let server;
  const mailbox = {
    url: `smtp://127.0.0.1:${port}`,
    codes,
    arrivals,
    millisPerMail: 0,
    async start() {
      server = new SMTPServer({
        authOptional: true,
        disabledCommands: ["STARTTLS"],
        disableReverseLookup: true,
        closeTimeout: 1,
        async onData(stream, session, accept) {
          const mail = await PostalMime.parse(await text(stream).catch(() => ""));
          const code = mail.text?.match(/^\s+(\d{6})\s*$/m)?.[1];
          const { address } = session.envelope.rcptTo[0];
          await sleep(mailbox.millisPerMail);
          if (code) {
            codes.set(address, code);
            arrivals.set(address, Date.now());
          }
          accept();
        },
      });
      // A node that is killed breaks its connections off.
      server.on("error", () => {});
      await new Promise((listening) => server.listen(port, "127.0.0.1", () => listening(port)));
    },
    stop: () => new Promise((closed) => server.close(() => closed(port))),
    /** @param {string} address */
    async codeFor(address) {
      await waitFor(`mail to ${address}`, () => codes.has(address));
      return codes.get(address);
    },
  };
  await mailbox.start();
  return mailbox;
}
