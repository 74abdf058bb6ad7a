from dhpfsp.native.genes cimport Genes
from dhpfsp.problem._critical_path cimport Path
from dhpfsp.variants._decoding cimport Model


cdef Path path_of(Model model, object solution, Genes genes)
