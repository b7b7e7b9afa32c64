// NAFEMS thermal benchmark: a hollow cylinder heated over the middle of its bore.
h = 0.03;
Point(1) = {0.02, 0, 0, h}; Point(2) = {0.1, 0, 0, h}; Point(3) = {0.1, 0.14, 0, h};
Point(4) = {0.02, 0.14, 0, h}; Point(5) = {0.02, 0.1, 0, h}; Point(6) = {0.02, 0.04, 0, h};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("cooled") = {1, 2, 3};
Physical Curve("heated") = {5};
Physical Surface("steel") = {1};
Mesh.ElementOrder = 1;
