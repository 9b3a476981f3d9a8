/** TypeORM's CLI cannot read TypeScript by itself, so `npm run typeorm` gives it this file in place of ormconfig.ts. */
import { importUserModule } from "../../config/load.js";

export default (await importUserModule("ormconfig.ts")).default;
