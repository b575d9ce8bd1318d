import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import writeXlsxFile from 'write-excel-file/node';
import { boldStep, builtInStep, chain, LATER_YEAR } from '../../scripts/n8n/workflow';
import { addGroup } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { outputOf, useStage } from '../support/stage';

const real = useStage();

const extract = (file, operation, options = {}) => [
	builtInStep('File', 'readWriteFile', 1, { fileSelector: file }),
	builtInStep('Extract', 'extractFromFile', 1, { operation, options }),
];

/** The start and end at Bold of each share that these steps lead to. */
async function sharesFrom(steps, options = {}, door = 'Front door') {
	const { store } = real.sandbox;
	const share = boldStep('Share', {
		resource: 'share',
		operation: 'create',
		deviceId: { __rl: true, mode: 'name', value: door },
		userId: { __rl: true, mode: 'id', value: store.addUser({}) },
		start: '={{ $json.start }}',
		end: '={{ $json.end }}',
		options,
	});
	const workflow = chain('Dates', [builtInStep('Start', 'manualTrigger', 1), ...steps, share]);
	const id = await real.stage.add({
		...workflow,
		settings: { executionOrder: 'v1', timezone: 'America/New_York' },
	});
	const execution = await real.api.run(id, 'Start');
	return outputOf(execution, 'Share').map(({ shareId }) => {
		const { source, startDate, startTime, endDate, endTime } = store.shares.get(shareId);
		expect(source.device.id).toBe(DOORS.front);
		return `${startDate} ${startTime} to ${endDate} ${endTime}`;
	});
}

test('dates and a door from a workbook', async () => {
	const date = (text) => ({ type: Date, value: new Date(text), format: 'dd-mm-yyyy hh:mm' });
	const rows = [
		['door', 'start', 'end'].map((value) => ({ value })),
		[
			{ value: 'front door' },
			date(`${LATER_YEAR}-07-01T15:10Z`),
			date(`${LATER_YEAR}-07-08T00:00Z`),
		],
	];
	await writeXlsxFile(rows).toFile(join(real.n8n.filesFolder, 'stays.xlsx'));
	expect(await sharesFrom(extract('stays.xlsx', 'xlsx'), {}, '={{ $json.door }}')).toEqual([
		`${LATER_YEAR}-07-01 15:10:00 to ${LATER_YEAR}-07-08 23:59:59`,
	]);
});

test('dates from a calendar file', async () => {
	const events = [
		[`DTSTART;VALUE=DATE:${LATER_YEAR}0701`, `DTEND;VALUE=DATE:${LATER_YEAR}0703`],
		[`DTSTART:${LATER_YEAR}0701T130000Z`, `DTEND:${LATER_YEAR}0701T150000Z`],
		[
			`DTSTART;TZID=Europe/London:${LATER_YEAR}0702T140000`,
			`DTEND;TZID=Europe/London:${LATER_YEAR}0702T160000`,
		],
	].flatMap((times, index) => [
		'BEGIN:VEVENT',
		`UID:${index}`,
		'DTSTAMP:20270101T000000Z',
		'SUMMARY:Visit',
		...times,
		'END:VEVENT',
	]);
	const lines = ['BEGIN:VCALENDAR', 'VERSION:2.0', 'PRODID:test', ...events, 'END:VCALENDAR'];
	writeFileSync(join(real.n8n.filesFolder, 'visits.ics'), lines.join('\r\n'));
	const split = builtInStep('Events', 'splitOut', 1, { fieldToSplitOut: 'data.events' });
	expect(await sharesFrom([...extract('visits.ics', 'fromIcs'), split])).toEqual([
		`${LATER_YEAR}-07-01 00:00:00 to ${LATER_YEAR}-07-02 23:59:59`,
		`${LATER_YEAR}-07-01 15:00:00 to ${LATER_YEAR}-07-01 17:00:00`,
		`${LATER_YEAR}-07-02 15:00:00 to ${LATER_YEAR}-07-02 17:00:00`,
	]);
});

test('dates from a Data Table', async () => {
	const { id: project } = await real.api.rest('GET', '/projects/personal');
	const columns = ['start', 'end'].map((name) => ({ name, type: 'date' }));
	const tables = `/projects/${project}/data-tables`;
	const { id } = await real.api.rest('POST', tables, { name: 'Stays', columns });
	const data = [
		{ start: `${LATER_YEAR}-07-01T00:00:00.000Z`, end: `${LATER_YEAR}-07-08T04:00:00.000Z` },
	];
	await real.api.rest('POST', `${tables}/${id}/insert`, { data, returnType: 'count' });
	const rows = builtInStep('Rows', 'dataTable', 1, {
		operation: 'get',
		dataTableId: { __rl: true, mode: 'id', value: id },
	});

	await expect(sharesFrom([rows])).rejects.toThrow('both could stand for days');
	expect(await sharesFrom([rows], { datesOnly: false })).toEqual([
		`${LATER_YEAR}-07-01 02:00:00 to ${LATER_YEAR}-07-08 06:00:00`,
	]);
	expect(await sharesFrom([rows], { datesOnly: true })).toEqual([
		`${LATER_YEAR}-07-01 00:00:00 to ${LATER_YEAR}-07-08 23:59:59`,
	]);
});

describe('a plan and a site that decide together', () => {
	const SITES = ['Flex London', 'Flex Leeds'];
	const LINES = [
		['Email', 'Plan', 'Site', 'Until'],
		['ann@example.com', 'Flex', 'London', null],
		['bob@example.com', 'Flex', 'Leeds', null],
	];
	const joined = builtInStep('Join', 'set', 3.4, {
		includeOtherFields: true,
		assignments: {
			assignments: [{ name: 'Group', type: 'string', value: '={{ $json.Plan }} {{ $json.Site }}' }],
		},
	});

	test.each([
		['csv', (path) => writeFileSync(path, LINES.map((cells) => cells.join(',')).join('\r\n'))],
		['xlsx', (path) => writeXlsxFile(LINES).toFile(path)],
	])('in a %s file, whose column of last days is empty', async (format, write) => {
		const { store } = real.sandbox;
		const groupIds = SITES.map((name) => addGroup(store, name));
		const file = `sites.${format}`;
		await write(join(real.n8n.filesFolder, file));
		const sync = boldStep('Sync', {
			resource: 'userGroup',
			operation: 'syncMany',
			groups: {
				group: groupIds.map((value) => ({ userGroupId: { __rl: true, mode: 'id', value } })),
			},
			groupColumn: 'Group',
			whoGetsAccess: 'everyone',
			columns: { lastDay: 'Until' },
			dryRun: false,
		});
		const run = async (options) => {
			const steps = [builtInStep('Start', 'manualTrigger', 1), ...extract(file, format, options)];
			const id = await real.stage.add(chain('Sites', [...steps, joined, sync]));
			return await real.api.run(id, 'Start');
		};
		const emails = () =>
			groupIds.map((id) =>
				[...store.userGroups.get(id).members].map((userId) => store.users.get(userId).emailAddress),
			);

		expect(JSON.stringify(await run({}))).toContain("switch on the option 'Include Empty Cells'");
		expect(emails()).toEqual([[], []]);

		await run({ includeEmptyCells: true });
		expect(emails()).toEqual([['ann@example.com'], ['bob@example.com']]);
	});
});
