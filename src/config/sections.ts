/**
 * The objects of the settings' schema. Zod's own `strictObject`, `partial` and `extend` return types that lose each
 * setting's doc comment when the declarations are written, so a user's editor would not show it. These keep it.
 */
import { z } from "zod";

export type AllOptional<Shape extends z.ZodRawShape> = { [Name in keyof Shape]: z.ZodOptional<Shape[Name]> };

/** An object that refuses unknown keys. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape);
}

/** The same, with every key optional. */
export function optionalSection<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<AllOptional<Shape>, z.core.$strict> {
  return section(shape).partial();
}
