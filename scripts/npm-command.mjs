const script = process.env.npm_execpath;

/** How to start npm with no shell: on Windows, `npm` itself is a batch file. */
export const npmCommand = script?.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
