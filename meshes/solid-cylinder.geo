// NAFEMS thermal benchmark: a solid cylinder heated over the top of its side.
h = 0.02;
Point(1) = {0, 0, 0, h}; Point(2) = {0.1, 0, 0, h}; Point(3) = {0.1, 0.03, 0, h};
Point(4) = {0.1, 0.05, 0, h}; Point(5) = {0, 0.05, 0, h};
For i In {1:5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("cooled") = {1};
Physical Curve("heated") = {3};
Physical Surface("steel") = {1};
Mesh.ElementOrder = 1;
