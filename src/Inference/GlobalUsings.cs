global using Lifebound.Inference.Numerics;
global using static Lifebound.Inference.Numerics.Vec;
global using static Lifebound.Inference.Numerics.VecMath;
