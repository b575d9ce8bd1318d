import type { INodeProperties } from 'n8n-workflow';
import { CHECK_IN, CHECK_OUT } from '../../form/dates';
import { onlyIf, optional, options, refusingEmptyExpression, required } from '../../form/field';
import { deviceGroupId, deviceId } from '../../form/locators';
import { WEEKDAYS } from '../../input/calendarDay';
import { parseSchedule } from '../../input/schedule';
import { oneOf, parseFlag } from '../../input/simple';
import { parseHourCell } from '../../input/timeOfDay';

const source = required(
	{
		displayName: 'Give Access To',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'One Door', value: 'device' },
			{ name: 'A Group of Doors', value: 'deviceGroup' },
		],
		default: 'device',
	},
	oneOf(['device', 'deviceGroup']),
);

export const door = {
	source,
	deviceId: onlyIf(source, 'device', deviceId),
	deviceGroupId: onlyIf(source, 'deviceGroup', deviceGroupId),
};

export const hours = options({
	checkInTime: refusingEmptyExpression(CHECK_IN, parseHourCell),
	checkOutTime: refusingEmptyExpression(CHECK_OUT, parseHourCell),
});

export const START: INodeProperties = {
	displayName: 'Start',
	name: 'start',
	type: 'dateTime',
	default: '',
	description:
		"The time on the clock at the door. A time with an offset, such as 13:00Z, is converted to the lock's time zone. A date alone, or one that you pick here and leave at 00:00, starts at the check-in time, or else at 00:00.",
};

export const END: INodeProperties = {
	displayName: 'End',
	name: 'end',
	type: 'dateTime',
	default: '',
	hint: 'By the clock at the door',
	description:
		"The time on the clock at the door. A time with an offset, such as 13:00Z, is converted to the lock's time zone. A date alone, or one that you pick here and leave at 00:00, lasts until the check-out time, or else includes that whole day. To end at midnight, enter 23:59:00.",
};

export const START_OR_NOW = {
	...START,
	hint: 'By the clock at the door. Leave empty to start now.',
};
export const REQUIRED_END = { ...END, required: true };

export const schedule = refusingEmptyExpression(
	{
		displayName: 'Weekly Schedule',
		name: 'schedule',
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		placeholder: 'Limit to Days and Hours',
		default: {},
		description: 'Without a schedule, the door opens at any hour',
		options: [
			{
				displayName: 'Days and Hours',
				name: 'periods',
				values: [
					{
						displayName: 'Days',
						name: 'days',
						type: 'multiOptions',
						options: WEEKDAYS.map((day) => ({ name: day, value: day })),
						default: [],
					},
					{ displayName: 'From', name: 'startTime', type: 'string', default: '09:00' },
					{ displayName: 'Until', name: 'endTime', type: 'string', default: '17:00' },
					{
						displayName: 'Repeat',
						name: 'recurrence',
						type: 'options',
						options: [
							{ name: 'Every Week', value: 'Weekly' },
							{ name: 'Every Other Week', value: 'BiWeekly' },
						],
						default: 'Weekly',
					},
				],
			},
		],
	},
	parseSchedule,
);

export const rights = {
	remoteActivate: optional(
		{
			displayName: 'May Open Remotely',
			name: 'remoteActivate',
			type: 'boolean',
			default: false,
			description: 'Whether they can activate the lock from anywhere, through a Bold Connect',
		},
		parseFlag,
	),
	administrate: optional(
		{
			displayName: 'May Manage the Lock',
			name: 'administrate',
			type: 'boolean',
			default: false,
			description: "Whether they can change the lock's settings and give others access",
		},
		parseFlag,
	),
	assignKeyfob: optional(
		{
			displayName: 'May Assign a Key Fob',
			name: 'assignKeyfob',
			type: 'boolean',
			default: false,
			description: 'Whether they can put this access on a key fob',
		},
		parseFlag,
	),
	notifications: optional(
		{
			displayName: 'Notifications',
			name: 'notifications',
			type: 'boolean',
			default: false,
			description: "Whether Bold's notifications are switched on for this share",
		},
		parseFlag,
	),
};
