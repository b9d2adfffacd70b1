/** Hands the worker threads out to Accounts by turns. Every request that blocks gets its thread here. */
package dev.latchkey.service.workers;
