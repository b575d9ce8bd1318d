import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { day } from '../engine/support/days';
import { sharesBehind } from '../sandbox/doors';
import { useStage } from '../support/stage';
import { calendarOf } from '../unit/calendarText';

/** The samples are for 2031, whose weekdays come back every 28 years. */
const YEAR = 2031 + 28 * Math.ceil((new Date().getFullYear() - 2030) / 28);
const sample = (name) =>
	readFileSync(join(__dirname, 'calendars', `${name}.ics`), 'utf8').replaceAll(':2031', `:${YEAR}`);

describe.each(['Pacific/Auckland', 'America/Los_Angeles'])(
	'the rental example on a server in %s',
	(TZ) => {
		const real = useStage(() => ({
			env: { TZ },
			nodeOptions: ['--require', join(__dirname, '..', 'support', 'clock.js')],
		}));
		let id;
		const clockFile = () => join(real.n8n.folder, 'clock-ahead-ms');
		const edit = (name, change) =>
			real.api.edit(id, ({ nodes }) => change(nodes.find((node) => node.name === name)));

		beforeEach(async () => {
			for (const records of ['users', 'shares']) real.sandbox.store[records].clear();
			rmSync(clockFile(), { force: true });
			id = await real.stage.addExample('rental-calendar');
			await edit('Sync the keys', ({ parameters }) => (parameters.dryRun = false));
		});

		async function runOn(calendar) {
			if (calendar) real.sandbox.files.set('/rental.ics', calendar);
			else real.sandbox.files.delete('/rental.ics');
			const { runData, error } = await real.api.run(id, 'Every hour');
			expect(error?.message).toBeUndefined();
			const outputOf = (node) =>
				(runData[node] ?? []).flatMap(({ data }) => data.main[0].map(({ json }) => json));
			return {
				items: outputOf('Sync the keys'),
				sent: outputOf('Send the link').map(({ url }) => url),
				told: outputOf('Tell the host').map(({ message }) => message),
			};
		}

		const hoursOf = (url) =>
			sharesBehind(real.sandbox.store, url).map(
				({ startDate, startTime, endDate, endTime }) =>
					`${startDate} ${startTime} ${endDate} ${endTime}`,
			);

		test('gives the two stays of a mixed feed a key, and says why the rest have none', async () => {
			const { items, sent, told } = await runOn(sample('mixed-feed'));
			expect(items.map(({ outcome }) => outcome).join()).toBe(
				'created,cancelled,skipped,skipped,skipped,skipped,created',
			);
			expect([sent.flatMap(hoursOf), told]).toEqual([
				[
					`${YEAR}-09-01 15:00:00 ${YEAR}-09-04 11:00:00`,
					`${YEAR}-09-20 15:00:00 ${YEAR}-09-24 11:00:00`,
				],
				[],
			]);
			expect((await runOn(sample('mixed-feed'))).sent).toEqual([]);
		});

		test('sends one link for a weekly hall, whose hours follow the series', async () => {
			const [links, hours] = [[], []];
			for (const date of ['10-01', '10-08', '10-23', '10-29']) {
				writeFileSync(clockFile(), String(Date.parse(`${YEAR}-${date}T12:00Z`) - Date.now()));
				links.push(...(await runOn(sample('weekly-hall'))).sent);
				hours.push(...hoursOf(links[0]));
			}
			expect([links.length, hours]).toEqual([
				1,
				[
					`${YEAR}-10-07 19:00:00 ${YEAR}-10-07 21:00:00`,
					`${YEAR}-10-22 20:00:00 ${YEAR}-10-22 22:00:00`,
					`${YEAR}-10-28 19:00:00 ${YEAR}-10-28 21:00:00`,
					`${YEAR}-11-04 19:00:00 ${YEAR}-11-04 21:00:00`,
				],
			]);
		});

		test('sends a link again after a send that failed, and tells the host of all that goes wrong', async () => {
			const stay = (uid, from, to) => [`UID:${uid}`, `DTSTART:${day(from)}`, `DTEND:${day(to)}`];
			const first = calendarOf(stay('a', -2, 13));
			const failing = { jsCode: 'throw new Error("No mail today")', mode: 'runOnceForEachItem' };
			const sendWith = (type, typeVersion, parameters) =>
				edit('Send the link', (node) =>
					Object.assign(node, { type: `n8n-nodes-base.${type}`, typeVersion, parameters }),
				);

			await sendWith('code', 2, failing);
			expect(await runOn(first)).toMatchObject({
				sent: [],
				told: [expect.stringContaining('No mail today')],
			});
			await sendWith('noOp', 1, {});
			expect((await runOn(first)).sent).toHaveLength(1);

			const withoutIt = calendarOf(stay('z', 20, 22));
			expect((await runOn(withoutIt)).told).toEqual([expect.stringContaining('Booking › Cancel')]);
			expect((await runOn(withoutIt)).told).toEqual([]);

			expect((await runOn(undefined)).told).toEqual([
				expect.stringMatching(/No such route|not be found/),
			]);
			expect((await runOn(calendarOf(stay('b', 3, 5), ['UID:c']))).told.sort()).toEqual([
				expect.stringContaining('The entry has no DTSTART'),
				expect.stringContaining(`The key of a ends at ${day(3)}T11:00:00. It has left the list`),
			]);
		});
	},
);
