/**
 * What an Account may have and do. Each area enforces its own quota with the limit from here and reports its use, so this
 * package depends on none of them.
 */
package dev.latchkey.service.quota;
