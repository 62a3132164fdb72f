#!/bin/sh
# usage: run.sh MPIEXEC RANKS PROGRAM [ARGUMENT...]
# Starts ranks on this machine alone: as any user, on any number of cores, with no network.
# Other MPIs ignore these variables of Open MPI.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_osc=sm
# Containers often forbid reading another process's memory.
export OMPI_MCA_btl_vader_single_copy_mechanism=none
# The same for an MPICH over UCX.
export UCX_TLS=self,posix
launcher=$1 ranks=$2
shift 2
exec "$launcher" -n "$ranks" "$@"
