global using Lifebound.Inference.Likelihoods;
global using Lifebound.Inference.Numerics;
global using static Lifebound.Inference.Numerics.DualMath;
global using static Lifebound.Inference.Numerics.Vec;
global using static Lifebound.Inference.Numerics.VecMath;
