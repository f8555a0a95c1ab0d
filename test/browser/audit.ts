import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { closeDialog, eventually } from './dashboard-page.js';

const SCREENS = [
  { viewport: { width: 1440, height: 900 }, colorScheme: 'light' },
  { viewport: { width: 360, height: 740 }, colorScheme: 'dark' },
] as const;

/** Every rule of axe-core that is on by default, on a desktop in light and on a phone in dark. */
export async function audit(page: Page, name: string) {
  await eventually(() => page.locator('[aria-busy=true], .spinner').count()).toBe(0);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const { viewport, colorScheme } of SCREENS) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const { violations, passes } = await page.evaluate<axe.AxeResults>('axe.run()');
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    const where = `${name}, ${viewport.width} wide`;
    expect.soft(found, where).toEqual([]);
    expect(passes.length, where).toBeGreaterThan(10);
    expect
      .soft(await page.evaluate('document.documentElement.scrollWidth'), where)
      .toBe(viewport.width);
  }
  await page.setViewportSize(SCREENS[0].viewport);
}

export async function auditDialog(page: Page, text: string | RegExp) {
  await page.getByRole('dialog').getByText(text).first().waitFor();
  await audit(page, `dialog ${text}`);
  await closeDialog(page);
}
