/**
 * Writes mail and hands it to an SMTP relay, or saves it in the data folder. Angus Mail speaks the protocol; the
 * sockets, the deadlines and the judgement of a refusal are here.
 */
package dev.latchkey.provider.mailer;
