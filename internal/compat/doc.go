// Package compat tests the promise of docs/compatibility.md: it runs the
// programs, commands and files of each release under testdata against today's
// code. The exported API has a check of its own, .ci/api.
package compat
