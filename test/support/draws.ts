/** How many cases a test draws. `npm test` takes the first third, and `.ci/run` all of them. */
export const draws = (all: number): number =>
	process.env.BOLD_ALL_CASES ? all : Math.ceil(all / 3);
