import { text } from "node:stream/consumers";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";
import { freePort, waitFor } from "./servers.js";

/** An SMTP server that remembers the code last mailed to each address. */
export async function startMailbox() {
  const port = await freePort();
  /** @type {Map<string, string>} */
  const codes = new Map();
  /** @type {SMTPServer} */
  let server;
  const mailbox = {
    url: `smtp://127.0.0.1:${port}`,
    codes,
    async start() {
      server = new SMTPServer({
        authOptional: true,
        disabledCommands: ["STARTTLS"],
        disableReverseLookup: true,
        closeTimeout: 1,
        async onData(stream, session, accept) {
          const mail = await PostalMime.parse(await text(stream).catch(() => ""));
          const code = mail.text?.match(/^\s+(\d{6})\s*$/m)?.[1];
          if (code) codes.set(session.envelope.rcptTo[0].address, code);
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
