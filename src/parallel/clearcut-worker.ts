// The script that each worker runs. Its name is unusual, so that no file of an application is taken for it.
import { serve } from "../threads/index.js";
import { performPortable } from "./portable-call.js";

serve({ portable: performPortable });
