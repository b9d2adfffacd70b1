/** What several parts need in order to keep the log readable. */
package dev.latchkey.provider.log;
